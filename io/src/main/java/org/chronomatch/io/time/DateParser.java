package org.chronomatch.io.time;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.text.Texts;
import org.chronomatch.value.DateScanner;
import org.chronomatch.value.DayOrder;
import org.chronomatch.value.Numerals;
import org.jspecify.annotations.Nullable;

/** Reads the dates of one input. Whether the day or the month comes first is taken from a date that shows it. */
final class DateParser {

    /** The format of a spreadsheet's serial dates, and their day 0. */
    private static final String SERIAL = "excel";

    private static final LocalDateTime SERIAL_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);

    /** The letters of strftime that people bring from other tools, as Java's. */
    private static final List<String> STRFTIME = List.of(
            "%Y",
            "uuuu",
            "%y",
            "uu",
            "%m",
            "M",
            "%d",
            "d",
            "%H",
            "H",
            "%I",
            "h",
            "%M",
            "mm",
            "%S",
            "ss",
            "%p",
            "a",
            "%b",
            "MMM",
            "%B",
            "MMMM",
            "%a",
            "EEE",
            "%z",
            "[XXX][XX]",
            "%f",
            "[SSSSSSSSS][SSSSSS][SSS]");

    private final ZoneId zone;
    private final Survey survey;
    private final Consumer<String> notes;
    private final DateScanner scanner = new DateScanner();
    private final String format;
    private final @Nullable DateTimeFormatter formatter;

    private @Nullable DayOrder order;

    private boolean usedZone;

    DateParser(InputOptions options, Survey survey, Consumer<String> notes) {
        this.survey = survey;
        this.notes = notes;
        zone = options.zone();
        format = Objects.requireNonNullElse(options.timeFormat(), "");
        order = DayOrder.named(format);
        formatter = format.isEmpty() || format.equals(SERIAL) || order != null ? null : formatter(format);
    }

    private static DateTimeFormatter formatter(String format) {
        String pattern = format.replace("YYYY", "yyyy").replace("DD", "dd");
        if (format.contains("%")) {
            pattern = format.replace("T", "'T'").replace("Z", "'Z'");
            for (int i = 0; i < STRFTIME.size(); i += 2) {
                pattern = pattern.replace(STRFTIME.get(i), STRFTIME.get(i + 1));
            }
        }
        try {
            return new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(pattern)
                    .parseDefaulting(ChronoField.ERA, 1)
                    .toFormatter(Locale.ENGLISH)
                    .withResolverStyle(ResolverStyle.STRICT);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "--time-format", e.getMessage() + "; write dmy, mdy or one like 'dd/MM/yyyy HH:mm'");
        }
    }

    Instant parse(String text) {
        try {
            return formatter != null ? parse(text, formatter) : format.equals(SERIAL) ? serial(text) : scan(text);
        } catch (DateTimeException | ArithmeticException e) {
            throw BadRecord.of("the time " + Texts.quote(text)
                    + (formatter != null ? " does not fit --time-format '" + format + "'" : " is no date that exists")
                    + (order == null ? "" : " in the order " + order) + "; correct it, or give another --time-format");
        }
    }

    private Instant parse(String text, DateTimeFormatter formatter) {
        TemporalAccessor parsed = formatter.parse(text);
        LocalTime time = parsed.query(TemporalQueries.localTime());
        if (time == null && parsed.isSupported(ChronoField.HOUR_OF_AMPM)) {
            throw BadRecord.fatal("--time-format has hh, the hour from 1 to 12, but no AM or PM; write HH for 0 to 23");
        }
        LocalDateTime local = LocalDate.from(parsed).atTime(time != null ? time : LocalTime.MIDNIGHT);
        ZoneId own = parsed.query(TemporalQueries.zone());
        return own != null ? local.atZone(own).toInstant() : inZone(local);
    }

    /** Days with a fraction, which is only good to about the millisecond. */
    private Instant serial(String text) {
        BigDecimal days = Numerals.decimal(text.replace(',', '.'));
        if (days == null) {
            throw new DateTimeException(text);
        }
        long millis = days.multiply(BigDecimal.valueOf(86_400_000))
                .setScale(0, RoundingMode.HALF_EVEN)
                .longValueExact();
        return inZone(SERIAL_EPOCH.plus(Duration.ofMillis(millis)));
    }

    private Instant scan(String text) {
        DateScanner date = scanner;
        if (!date.scan(text)) {
            throw BadRecord.of("the time " + Texts.quote(text)
                    + " is neither a number nor a date (of zones, only UTC and offsets are known); correct it, or"
                    + " describe such dates with --time-format, as in --time-format 'dd/MM/yyyy HH:mm'");
        }
        LocalDateTime local = date.local(requireNonNull(date.layout(date.needsOrder() ? settleOrder(text) : order)));
        return date.hasOffset() ? date.atOwnOffset(local) : inZone(local);
    }

    private DayOrder settleOrder(String text) {
        if (order == null) {
            order = scanner.orderShown();
        }
        if (order == null) {
            DateScanner other = new DateScanner();
            survey.scan(cell -> other.scan(cell) && (order = other.orderShown()) != null);
        }
        if (order == null) {
            order = scanner.layout(null);
        }
        if (order == null) {
            throw BadRecord.fatal(
                    "the date " + Texts.quote(text) + " is ambiguous, and no other shows whether the day or"
                            + " the month comes first; say which with --time-format dmy or --time-format mdy"
                            + (scanner.endsWithYear() ? "" : " (or ymd, if the year does)"));
        }
        return order;
    }

    private Instant inZone(LocalDateTime local) {
        usedZone = true;
        if (zone instanceof ZoneOffset offset) {
            return local.toInstant(offset);
        }
        if (zone.getRules().getValidOffsets(local).size() != 1) {
            notes.accept("some times fall in an hour that the clocks of " + zone
                    + " skipped or repeated; they are read with the offset from before the change");
        }
        return local.atZone(zone).toInstant();
    }

    String description() {
        return "times as dates"
                + (order == null
                        ? ""
                        : order == DayOrder.DMY ? ", day first" : order == DayOrder.MDY ? ", month first" : "")
                + (usedZone ? ", in " + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone) : "");
    }
}
