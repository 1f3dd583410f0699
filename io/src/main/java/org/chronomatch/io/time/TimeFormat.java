package org.chronomatch.io.time;

import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.chronomatch.io.InputException;
import org.chronomatch.text.Texts;

/**
 * A form of dates that the user has described, in the letters of Java or of strftime. Letters that are easily mixed up make a
 * form that fits the data and means something else, so such a form is refused.
 */
final class TimeFormat {
    /** As in POSIX, 69 is 1969 and 68 is 2068. */
    private static final int FIRST_SHORT_YEAR = 1969;

    /** A leap year, so that any day exists. */
    static final int NO_YEAR = 4;

    private static final Map<Character, String> STRFTIME = Map.ofEntries(
            Map.entry('Y', "uuuu"),
            Map.entry('y', "uu"),
            Map.entry('m', "MM"),
            Map.entry('d', "dd"),
            Map.entry('e', "[ ]d"),
            Map.entry('j', "DDD"),
            Map.entry('H', "HH"),
            Map.entry('k', "[ ]H"),
            Map.entry('I', "hh"),
            Map.entry('l', "[ ]h"),
            Map.entry('M', "mm"),
            Map.entry('S', "ss"),
            Map.entry('p', "a"),
            Map.entry('b', "MMM"),
            Map.entry('h', "MMM"),
            Map.entry('B', "MMMM"),
            Map.entry('a', "EEE"),
            Map.entry('A', "EEEE"),
            Map.entry('z', "[XXX][XX]"),
            Map.entry('Z', "z"),
            Map.entry('f', "SSSSSS"),
            Map.entry('L', "SSS"),
            Map.entry('N', "SSSSSSSSS"),
            Map.entry('F', "uuuu-MM-dd"),
            Map.entry('T', "HH:mm:ss"),
            Map.entry('R', "HH:mm"),
            Map.entry('D', "MM/dd/uu"),
            Map.entry('%', "'%'"));

    /** A run of one letter, or some other text. */
    private record Token(String text, boolean isField) {
        boolean isOneOf(String letters) {
            return isField && letters.indexOf(text.charAt(0)) >= 0;
        }

        boolean isNumber() {
            return isOneOf("yuYdDHhkKmsS") || (isOneOf("ML") && text.length() <= 2);
        }
    }

    private final String written;
    private final List<Token> tokens;
    private final DateTimeFormatter formatter;

    TimeFormat(String written) {
        this.written = written;
        tokens = tokensOf(written.contains("%") ? fromStrftime(written) : written);
        check();
        try {
            formatter = build();
        } catch (IllegalArgumentException | IllegalStateException e) {
            throw refusal(
                    "is no form of dates (" + e.getMessage() + "); write dmy, mdy or one like 'dd/MM/yyyy HH:mm:ss'");
        }
    }

    private InputException refusal(String problem) {
        return new InputException("--time-format", Texts.quote(written) + " " + problem);
    }

    private String fromStrftime(String format) {
        StringBuilder pattern = new StringBuilder();
        Matcher piece = Pattern.compile("%[-:0-9]?(.?)|[^%]+").matcher(format);
        while (piece.find()) {
            String letter = piece.group(1);
            if (letter != null && (letter.isEmpty() || !STRFTIME.containsKey(letter.charAt(0)))) {
                throw refusal("has " + piece.group() + ", which is not known; write one like '%d/%m/%Y %H:%M:%S'");
            }
            pattern.append(
                    letter == null ? "'" + piece.group().replace("'", "") + "'" : STRFTIME.get(letter.charAt(0)));
        }
        return pattern.toString();
    }

    private static List<Token> tokensOf(String pattern) {
        List<Token> tokens = new ArrayList<>();
        Matcher piece = Pattern.compile("([a-zA-Z])\\1*|('[^']*')+|.").matcher(pattern);
        while (piece.find()) {
            String text = piece.group();
            tokens.add(text.equals("T") ? new Token("'T'", false) : new Token(text, piece.group(1) != null));
        }
        return tokens;
    }

    private long count(String letters) {
        return tokens.stream().filter(token -> token.isOneOf(letters)).count();
    }

    private void check() {
        boolean hasChoices = tokens.stream().anyMatch(token -> token.text().equals("[")) && !written.contains("%");
        boolean hasHour = count("HhkK") > 0;
        if (count("S") > 0 && count("s") == 0) {
            throw refusal("has SS, which is the fraction of a second; write ss for the seconds");
        }
        if (count("s") > 1 && !hasChoices) {
            throw refusal("has the seconds twice; write SSS for their fraction");
        }
        if (hasHour && count("m") == 0 && (count("M") > 1 || count("s") > 0)) {
            throw refusal("has no minutes; write mm for them, as MM is the month");
        }
        if (count("m") > 0
                && (!hasHour || hasMonthAfterHour() || (count("ML") == 0 && count("dD") > 0 && !has("DDD")))) {
            throw refusal("has mm, which is the minutes, in the place of the month; write MM for that");
        }
        if (count("hK") > 0 && count("aAB") == 0) {
            throw refusal("has hh, the hour from 1 to 12, but no AM or PM; write HH for 0 to 23");
        }
    }

    /** As in HH:MM. */
    private boolean hasMonthAfterHour() {
        return IntStream.range(2, tokens.size())
                .anyMatch(i -> tokens.get(i).isOneOf("M")
                        && tokens.get(i - 1).text().contains(":")
                        && tokens.get(i - 2).isOneOf("HhkK"));
    }

    private boolean has(String text) {
        return tokens.stream().anyMatch(token -> token.text().equals(text));
    }

    private DateTimeFormatter build() {
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
        for (int i = 0; i < tokens.size(); i++) {
            boolean touchesNumber = (i > 0 && tokens.get(i - 1).isNumber())
                    || (i + 1 < tokens.size() && tokens.get(i + 1).isNumber());
            append(tokens.get(i), touchesNumber, builder);
        }
        if (!hasYear()) {
            builder.parseDefaulting(ChronoField.YEAR, NO_YEAR);
        }
        return builder.parseDefaulting(ChronoField.ERA, 1)
                .toFormatter(Locale.ENGLISH)
                .withResolverStyle(ResolverStyle.STRICT);
    }

    /**
     * A number that stands apart may lack its leading zero, and a fraction may have any length. YY, DD and A are read as Moment
     * and SQL mean them.
     */
    private void append(Token token, boolean touchesNumber, DateTimeFormatterBuilder builder) {
        String text = token.text();
        if (token.isOneOf("yuY") && text.length() <= 2) {
            builder.appendValueReduced(ChronoField.YEAR, 2, text.length() == 2 ? 2 : 4, FIRST_SHORT_YEAR);
        } else if (token.isOneOf("S") && !touchesNumber) {
            builder.appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, false);
        } else if (token.isField()) {
            String letters = token.isOneOf("YA") || (token.isOneOf("D") && count("ML") > 0)
                    ? text.toLowerCase(Locale.ROOT)
                    : text;
            builder.appendPattern(
                    token.isNumber() && text.length() == 2 && !touchesNumber && !token.isOneOf("ms")
                            ? letters.substring(1)
                            : letters);
        } else {
            builder.appendPattern(text);
        }
    }

    boolean hasYear() {
        return count("yuY") > 0;
    }

    /** Whether it has the zone by name, as in EDT. */
    boolean namesZone() {
        return count("z") > 0;
    }

    /** Whether it says, as mere text, that its dates are in UTC. */
    boolean spellsUtc() {
        return tokens.stream()
                .anyMatch(token -> !token.isField() && token.text().matches("'.*(Z|UTC|GMT|\\+00:?00)\\W*'"));
    }

    /** @throws DateTimeException if the text does not fit */
    TemporalAccessor parse(String text) {
        return formatter.parse(text);
    }

    boolean fits(String text) {
        try {
            return formatter.parse(text).isSupported(ChronoField.EPOCH_DAY);
        } catch (DateTimeException other) {
            return false;
        }
    }

    @Override
    public String toString() {
        return written;
    }
}
