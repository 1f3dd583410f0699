package org.chronomatch.io.row;

import java.io.IOException;
import java.util.Optional;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.jspecify.annotations.Nullable;

/** Reads JSON Lines. */
final class JsonRows extends LineRows {
    private final JsonRecord records;

    private JsonRows(Lines lines, InputOptions options) {
        super(lines);
        records = new JsonRecord(options);
    }

    static RowReader open(Lines lines, InputOptions options) {
        return new JsonRows(lines, options);
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (lines.next()) {
            String line = lines.text();
            if (!line.isBlank()) {
                lines.checkText();
                return records.parse(line);
            }
        }
        return null;
    }

    @Override
    public Optional<Schema> header() {
        return Optional.empty();
    }
}
