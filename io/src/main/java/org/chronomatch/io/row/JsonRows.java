package org.chronomatch.io.row;

import java.io.IOException;
import java.util.Optional;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.bytes.PlainRecords;
import org.chronomatch.io.bytes.TemplateLines;
import org.jspecify.annotations.Nullable;

/** Reads JSON Lines. */
final class JsonRows extends LineRows {
    private final JsonRecord records;

    /** That of the last record, if it was good, and whether the one before it had the same. */
    private @Nullable Schema schema;

    private boolean repeatsSchema;

    /** Made of the last record, when it is first asked for. */
    private @Nullable PlainRecords template;

    private JsonRows(Lines lines, InputOptions options) {
        super(lines);
        records = new JsonRecord(options);
    }

    static RowReader open(Lines lines, InputOptions options) {
        return new JsonRows(lines, options);
    }

    @Override
    public @Nullable Row next() throws IOException {
        Schema before = schema;
        schema = null;
        template = null;
        repeatsSchema = false;
        while (lines.next()) {
            String line = lines.text();
            if (!line.isBlank()) {
                lines.checkText();
                Row row = records.parse(line);
                schema = row.schema();
                repeatsSchema = schema.equals(before);
                return row;
            }
        }
        return null;
    }

    @Override
    public Optional<Schema> header() {
        return Optional.empty();
    }

    @Override
    public @Nullable PlainRecords plainRecords() {
        if (repeatsSchema && schema != null) {
            template = TemplateLines.like(lines.text(), schema.width(), lines);
            repeatsSchema = false;
        }
        return template;
    }
}
