package org.chronomatch.io.row;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.CsvRecords;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.bytes.PlainRecords;
import org.chronomatch.io.bytes.Quoting;
import org.chronomatch.io.bytes.SeparatedLines;
import org.chronomatch.io.container.SheetText;
import org.chronomatch.value.Numerals;
import org.jspecify.annotations.Nullable;

/** Reads CSV, TSV and sheets. A row is its bytes and the ends of its cells, so a cell that nobody reads costs only its copy. */
final class CsvRows implements RowReader {
    private final Lines lines;
    private final char separator;
    private final CsvRecords records;
    private final QuoteGuess quotes;
    private final Schema schema;
    private final SeparatedLines plain;
    private final Consumer<String> notes;

    /** Whether a dash is an unset field, as in the logs of Zeek and of a VPC. */
    private final boolean dashIsMissing;

    CsvRows(
            Lines lines,
            Layout layout,
            InputOptions options,
            QuoteGuess.@Nullable Survey survey,
            Consumer<String> notes)
            throws IOException {
        this.lines = lines;
        this.notes = notes;
        separator = layout.separator();
        records = new CsvRecords(lines, separator);
        quotes = new QuoteGuess(lines, records, layout, options, survey, notes);
        List<String> names = new ArrayList<>(Collections.nCopies(layout.columns(), ""));
        if (layout.hasHeader() && records.next()) {
            quotes.cutHeader();
            names.clear();
            for (int i = 0; i < records.count(); i++) {
                names.add(records.cell(i)
                        .replaceFirst(i == 0 ? "^(#|% )\\s*" : "^#", "")
                        .replaceAll("\\s*[\\r\\n" + SheetText.LINE_BREAK + "]\\s*", " "));
            }
        }
        schema = new Schema(names, options.renames(), false);
        plain = SeparatedLines.ofCsv(lines, schema.width(), separator);
        dashIsMissing = schema.find("id.orig_h") >= 0
                || schema.find("id_orig_h") >= 0
                || (schema.find("srcaddr") >= 0 && schema.find("start") >= 0);
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (records.next()) {
            quotes.cut(schema.width());
            if (!records.isEmptyFrom(0)) {
                return row();
            }
        }
        return null;
    }

    private Row row() {
        int width = schema.width();
        if (separator == SheetText.SEPARATOR) {
            return sheetRow();
        }
        if (!records.fits(width)) {
            throw LineRows.wrongWidth(records.count(), width);
        }
        lines.checkText();
        Row row = new TextRow(schema, records.cells(width), 0);
        return dashIsMissing ? withoutDashes(row) : row;
    }

    /** No cell of a sheet can have slipped, so those beyond the header are remarks. */
    private Row sheetRow() {
        if (!records.fits(schema.width())) {
            notes.accept("cells that have no header above them are passed over");
        }
        String[] texts = lines.text().split(String.valueOf(SheetText.SEPARATOR), -1);
        @Nullable Object[] cells = new Object[schema.width()];
        for (int column = 0; column < Math.min(cells.length, texts.length); column++) {
            String text = texts[column].replace(SheetText.LINE_BREAK, '\n').strip();
            Object number = texts[column].indexOf(SheetText.TRUE_NUMBER) < 0 ? null : Numerals.plain(text);
            cells[column] = number != null ? number : text.isEmpty() ? null : text;
        }
        return Row.of(schema, cells);
    }

    private Row withoutDashes(Row row) {
        @Nullable Object[] cells = new Object[schema.width()];
        for (int column = 0; column < cells.length; column++) {
            cells[column] = row.spells(column, "-") ? null : row.spells(column, "(empty)") ? "" : row.cell(column);
        }
        return Row.of(schema, cells);
    }

    /** Reads on for up to so many records, to see whether one shows that the quoting is not the usual. */
    Optional<Quoting> seekOtherQuoting(int maxRecords) throws IOException {
        try {
            for (int read = 0; read < maxRecords && quotes.found().isEmpty() && records.next(); read++) {
                quotes.cut(schema.width());
            }
        } catch (BadRecord leftToTheRealReading) {
            return Optional.empty();
        }
        return quotes.found();
    }

    @Override
    public Optional<Schema> header() {
        return Optional.of(schema);
    }

    @Override
    public @Nullable PlainRecords plainRecords() {
        return separator != SheetText.SEPARATOR && !dashIsMissing && quotes.configure(plain) ? plain : null;
    }

    @Override
    public long line() {
        return records.line();
    }

    @Override
    public String record() {
        String text = lines.text();
        return separator == SheetText.SEPARATOR
                ? text.replace(separator, '\t')
                        .replace(SheetText.LINE_BREAK, '\n')
                        .replace(String.valueOf(SheetText.TRUE_NUMBER), "")
                : text;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
