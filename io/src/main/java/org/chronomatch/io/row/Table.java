package org.chronomatch.io.row;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.bytes.Source;
import org.jspecify.annotations.Nullable;

/** An input that has been opened and recognised. */
public final class Table implements Closeable {
    private final Source source;
    private final InputOptions options;
    private final boolean ofEdges;
    private final InputStream bytes;
    private final Source.Progress progress;
    private final @Nullable Lines lines;
    private final @Nullable Layout layout;

    /** @param ofEdges false for a table of vertices */
    public Table(Source source, Source.Progress progress, InputOptions options, Consumer<String> notes, boolean ofEdges)
            throws IOException {
        this.source = source;
        this.options = options;
        this.ofEdges = ofEdges;
        this.progress = progress;
        bytes = source.open(progress);
        Lines text = null;
        try {
            text = source.kind() == Source.Kind.ANY && Source.magic(bytes).equals("PAR1")
                    ? null
                    : new Lines(bytes, options.encoding(), notes);
            lines = text;
            layout = text == null
                    ? null
                    : source.kind() == Source.Kind.JSON_LINES
                            ? Layout.of(Layout.Format.JSON_LINES, 1)
                            : new Sniffer(text, options, ofEdges).sniff();
            if (text != null && layout != null) {
                text.restartAt(layout.firstLine());
            }
        } catch (BadRecord bad) {
            bytes.close();
            throw InputException.atLine(source.name(), text == null ? 1 : text.number(), bad.problem());
        }
    }

    /** Empty for Parquet, which is no text. */
    public Optional<Layout> layout() {
        return Optional.ofNullable(layout);
    }

    /** The text from {@link Layout#firstLine()} on, for a reader that needs no rows. */
    public Lines lines() {
        return requireNonNull(lines);
    }

    public String description() {
        return layout == null ? "Parquet" : layout.description();
    }

    /** The error for a fault of the header, or of the input as a whole. */
    public InputException refusal(BadRecord bad) {
        return layout == null
                ? new InputException(source.name(), bad.problem())
                : InputException.atLine(source.name(), layout.firstLine(), bad.problem());
    }

    boolean isRepeatable() {
        return source.isRepeatable();
    }

    /** Spreadsheets split by semicolons exactly where the comma marks decimals. */
    boolean mayHaveDecimalComma() {
        return layout != null && layout.separator() == ';';
    }

    /** Starts to read rows, whose columns have no style yet; see {@link TypedRows}. */
    public RowReader rows() throws IOException {
        try {
            if (layout == null) {
                return ParquetRows.open(source, bytes, progress, options);
            }
            return switch (layout.format()) {
                case JSON_LINES, EMPTY -> JsonRows.open(lines(), options);
                case ZEEK -> new ZeekRows(lines(), options);
                case WORDS, TCM -> new WordRows(lines(), layout, options);
                case CSV -> new CsvRows(lines(), layout, options);
            };
        } catch (BadRecord bad) {
            throw refusal(bad);
        }
    }

    /**
     * Shows the rows of a file from the top, in a reading of its own, until one settles some question. Bad records are
     * left for the real reading to report.
     */
    public void survey(Predicate<Row> settles) {
        if (!source.isRepeatable()) {
            return;
        }
        try (Table again = new Table(source, Source.Progress.NONE, options, note -> {}, ofEdges);
                RowReader rows = again.rows()) {
            for (boolean settled = false; !settled; ) {
                try {
                    Row row = rows.next();
                    settled = row == null || settles.test(row);
                } catch (BadRecord bad) {
                    settled = !bad.isSkippable();
                }
            }
        } catch (IOException e) {
            throw InputException.of(source.name(), e);
        }
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
