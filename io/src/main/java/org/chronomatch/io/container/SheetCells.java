package org.chronomatch.io.container;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chronomatch.value.NumberValue;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** Writes the cells of a sheet as text that has one meaning. A date is a number whose format shows a day or an hour. */
final class SheetCells {
    private static final Pattern LOOKS_GROUPED = Pattern.compile("-?[1-9][0-9]{0,2}\\.[0-9]{3}");

    private static final int MAX_FORMATS = 1000;

    /** A spreadsheet shows this many digits, so that 19.99 is not the 19.989999999999998 that it stores. */
    private static final MathContext SHOWN = new MathContext(15, RoundingMode.HALF_EVEN);

    private static final int LAST_DAY = 2_958_465;

    private enum Look {
        NUMBER,
        PADDED,
        DATE,
        CLOCK
    }

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final Map<String, Look> looks = new HashMap<>();
    private final boolean calculated;

    /** @param calculated false if the workbook's writer has left its formulas to be worked out, and has put 0 for each */
    SheetCells(boolean calculated) {
        this.calculated = calculated;
    }

    String text(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        // A formula that no spreadsheet has worked out must not pass for an empty cell, or for zero.
        if (cell.getType() == CellType.FORMULA
                && (cell.getValue() == null || (!calculated && "0".equals(cell.getRawValue())))) {
            return "=" + cell.getFormula();
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return number(cell, number);
        }
        if (cell.getValue() instanceof Boolean truth) {
            return truth.toString();
        }
        String written = Objects.requireNonNullElse(cell.getRawValue(), "");
        return written.contains("_x") ? ESCAPE.matcher(written).replaceAll(SheetCells::unescaped) : written;
    }

    private static String unescaped(MatchResult escape) {
        char c = (char) Integer.parseInt(escape.group(1), 16);
        return c < ' ' && !"\t\n\r".contains(String.valueOf(c)) ? " " : Matcher.quoteReplacement(String.valueOf(c));
    }

    private String number(Cell cell, BigDecimal number) {
        if (!NumberValue.of(number).isBounded()) {
            return cell.getRawValue();
        }
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        Look look = lookOf(Objects.requireNonNullElse(cell.getDataFormatId(), 0), format);
        if ((look == Look.DATE || look == Look.CLOCK) && number.signum() >= 0 && number.doubleValue() < LAST_DAY) {
            LocalDateTime date = cell.asDate();
            if (number.doubleValue() < 1) {
                return DateTimeFormatter.ISO_LOCAL_TIME.format(date);
            }
            return (look == Look.DATE && number.stripTrailingZeros().scale() <= 0
                            ? DateTimeFormatter.ISO_LOCAL_DATE
                            : DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                    .format(date);
        }
        String digits = (number.scale() > 0 ? number.round(SHOWN).stripTrailingZeros() : number).toPlainString();
        if (LOOKS_GROUPED.matcher(digits).matches()) {
            return digits + SheetText.TRUE_NUMBER;
        }
        boolean pads = look == Look.PADDED && digits.chars().allMatch(Character::isDigit);
        return pads ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits : digits;
    }

    private Look lookOf(int id, String format) {
        if (format.isEmpty()) {
            // The formats of dates that Chinese, Japanese, Korean and Thai workbooks know by their numbers alone.
            return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81) ? Look.DATE : Look.NUMBER;
        }
        if (looks.size() == MAX_FORMATS) {
            looks.clear();
        }
        return looks.computeIfAbsent(format, SheetCells::lookOf);
    }

    private static Look lookOf(String format) {
        String lowerCase = format.toLowerCase(Locale.ROOT);
        String codes = lowerCase.replaceAll("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|general", "");
        // Letters beside the digits of a number are a currency's code.
        if (lowerCase.matches(".*\\[[hms]+].*")
                || codes.replaceAll("s[.,]0+", "").matches(".*(#|0[.,]0|0 [a-z]{3}|[a-z]{3} 0).*")) {
            return Look.NUMBER;
        }
        if (codes.contains("h") || codes.contains("s")) {
            return Look.CLOCK;
        }
        if (codes.contains("y") || codes.contains("d") || codes.contains("mmm")) {
            return Look.DATE;
        }
        return format.matches("00+") ? Look.PADDED : Look.NUMBER;
    }
}
