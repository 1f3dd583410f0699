package org.chronomatch.io.row;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.CsvRecords;
import org.chronomatch.io.bytes.Lines;
import org.jspecify.annotations.Nullable;

/** Reads CSV and TSV. A row is one string and the ends of its cells, so a cell that nobody reads costs only its copy. */
final class CsvRows implements RowReader {
    private final Lines lines;
    private final char separator;
    private final CsvRecords records;
    private final Schema schema;

    CsvRows(Lines lines, Layout layout, InputOptions options) throws IOException {
        this.lines = lines;
        separator = layout.separator();
        records = new CsvRecords(lines, separator);
        List<String> names = new ArrayList<>(Collections.nCopies(layout.columns(), ""));
        if (layout.hasHeader() && records.next()) {
            names.clear();
            for (int i = 0; i < records.count(); i++) {
                names.add(records.cell(i).replaceFirst("^#", ""));
            }
        }
        schema = new Schema(names, options.renames(), false);
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (records.next()) {
            if (!records.isEmptyFrom(0)) {
                return row();
            }
        }
        return null;
    }

    private Row row() {
        int width = schema.width();
        if (records.count() < width || !records.isEmptyFrom(width)) {
            throw LineRows.wrongWidth(records.count(), width);
        }
        String text = records.text();
        lines.checkText(text);
        if (separator == '\t' && text.indexOf('\n') >= 0 && tabsInCells(text) >= width - 1) {
            throw BadRecord.fatal("a quote here runs on over what look like further records; close it, or double it");
        }
        return new TextRow(schema, text, records.endsIn(text, width));
    }

    private long tabsInCells(String text) {
        return text.chars().filter(c -> c == '\t').count() - (records.count() - 1);
    }

    @Override
    public Optional<Schema> header() {
        return Optional.of(schema);
    }

    @Override
    public long line() {
        return records.line();
    }

    @Override
    public String record() {
        StringJoiner record = new StringJoiner(String.valueOf(separator));
        for (int i = 0; i < records.count(); i++) {
            String cell = records.cell(i);
            record.add(needsQuotes(cell) ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
        }
        return record.toString();
    }

    private boolean needsQuotes(String cell) {
        return cell.indexOf(separator) >= 0
                || cell.indexOf('"') >= 0
                || cell.indexOf('\n') >= 0
                || cell.indexOf('\r') >= 0;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
