package org.chronomatch.io.row;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of the files of a run. Files with the same columns come from the same program, so one of them may show
 * what another leaves open. They are read once, and only if some file has such a question.
 */
public final class Siblings {
    /** For an input that is read alone. */
    public static final Siblings NONE = new Siblings(List.of(), InputOptions.DEFAULTS);

    private static final int MAX_FILES = 64;
    private static final int ROWS_OF_EACH = 100;
    private static final int CHARS_OF_EACH = 1 << 16;

    private record Head(Layout layout, List<Row> rows) {}

    private final List<Source> files;
    private final InputOptions options;
    private @Nullable List<Head> heads;
    private @Nullable List<Optional<Set<String>>> headers;

    public Siblings(List<Source> inputs, InputOptions options) {
        files = inputs.size() < 2
                ? List.of()
                : inputs.stream().filter(Source::isRepeatable).toList();
        this.options = options;
    }

    public boolean areSeveral() {
        return files.size() > 1;
    }

    /** Whether some file may have a column: one that has it in its header, or one whose records have no header. This looks at every file. */
    public synchronized boolean mayHave(String lowerCaseName) {
        if (headers == null) {
            headers = files.stream().map(this::namesInHeader).distinct().toList();
        }
        return headers.stream()
                .anyMatch(names -> names.map(own -> own.contains(lowerCaseName)).orElse(true));
    }

    private Optional<Set<String>> namesInHeader(Source file) {
        try (Table table = new Table(file, Source.Progress.NONE, options, note -> {}, true);
                RowReader reader = table.rows()) {
            return reader.header()
                    .map(Schema::readableNames)
                    .map(Set::copyOf)
                    .or(() -> table.layout()
                            .filter(layout -> layout.format() == Layout.Format.EMPTY)
                            .map(empty -> Set.of()));
        } catch (IOException | BadRecord | InputException reportedByItsRealReading) {
            return Optional.of(Set.of());
        }
    }

    /** The cells of a column, in the files that have the same header as some layout. */
    List<String> cells(Layout layout, ToIntFunction<Schema> finder) {
        List<String> cells = new ArrayList<>();
        for (Head head : heads()) {
            for (Row row : head.layout().header().equals(layout.header()) ? head.rows() : List.<Row>of()) {
                int column = finder.applyAsInt(row.schema());
                if (column >= 0 && column < row.schema().width() && row.cell(column) instanceof String cell) {
                    cells.add(cell);
                }
            }
        }
        return cells;
    }

    /** The columns of the files that have a header, and are otherwise laid out like this. */
    public List<Schema> headersLike(Layout layout) {
        return heads().stream()
                .filter(head -> head.layout().hasHeader() && !head.rows().isEmpty())
                .filter(head -> head.layout().separator() == layout.separator()
                        && head.layout().columns() == layout.columns())
                .map(head -> head.rows().get(0).schema())
                .toList();
    }

    private synchronized List<Head> heads() {
        if (heads == null) {
            heads = new ArrayList<>();
            int count = Math.min(MAX_FILES, files.size());
            for (int i = 0; i < count; i++) {
                readHead(files.get((int) ((long) i * files.size() / count)), heads);
            }
        }
        return heads;
    }

    private void readHead(Source file, List<Head> found) {
        try (Table table = new Table(file, Source.Progress.NONE, options, note -> {}, true);
                RowReader reader = table.rows()) {
            List<Row> rows = new ArrayList<>();
            table.layout().ifPresent(layout -> found.add(new Head(layout, rows)));
            int chars = 0;
            for (Row row; rows.size() < ROWS_OF_EACH && chars < CHARS_OF_EACH && (row = reader.next()) != null; ) {
                rows.add(row);
                chars += reader.record().length();
            }
        } catch (IOException | BadRecord | InputException e) {
            // The real reading of that file reports it.
        }
    }
}
