package org.chronomatch.options;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to read records, where that cannot be recognised. */
public final class FormatOptions {
    enum Unit {
        S(TimeUnit.SECONDS),
        MS(TimeUnit.MILLISECONDS),
        US(TimeUnit.MICROSECONDS),
        NS(TimeUnit.NANOSECONDS);

        final TimeUnit unit;

        Unit(TimeUnit unit) {
            this.unit = unit;
        }
    }

    @Option(names = "--source", paramLabel = "COL", description = "The source's column, by name or by number from 1.")
    @Nullable
    String source;

    @Option(names = "--target", paramLabel = "COL", description = "The target's column.")
    @Nullable
    String target;

    @Option(names = "--time", paramLabel = "COL", description = "The time's column.")
    @Nullable
    String time;

    @Option(names = "--label", paramLabel = "COL", description = "The label's column.")
    @Nullable
    String label;

    @Option(
            names = "--rename",
            paramLabel = "OLD=NEW",
            description = "Give a column the name that a rule reads. Repeatable.")
    Map<String, String> renames = new LinkedHashMap<>();

    @Option(names = "--time-unit", paramLabel = "s|ms|us|ns", description = "The unit of times that are numbers.")
    @Nullable
    Unit timeUnit;

    @Option(
            names = "--time-format",
            paramLabel = "F",
            description = "The form of dates: dmy, mdy, ymd, excel, or one like 'dd/MM/yyyy HH:mm'.")
    @Nullable
    String timeFormat;

    @Mixin
    ValueOptions values = new ValueOptions();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding, if it is not UTF-8, UTF-16 or Latin-1.")
    @Nullable
    String encoding;

    @Option(names = "--vertices", paramLabel = "FILE", description = "A table of vertices: id, label and properties.")
    @Nullable
    Path vertices;

    public InputOptions options() {
        return new InputOptions(
                source,
                target,
                time,
                label,
                timeUnit == null ? null : timeUnit.unit,
                timeFormat,
                values.zone(),
                encoding(),
                values.decimalMark(),
                renames,
                values.types(),
                vertices,
                false);
    }

    private @Nullable Charset encoding() {
        try {
            return encoding == null ? null : Charset.forName(encoding);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "--encoding", "'" + encoding + "' is no encoding; write one such as UTF-8 or Shift_JIS");
        }
    }
}
