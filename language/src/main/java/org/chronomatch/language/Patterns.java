package org.chronomatch.language;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.TemporalPattern;

/**
 * Reads patterns in the pattern language, or as queries in the TCM format; the text shows which.
 *
 * <pre>{@code
 * TemporalPattern relay = Patterns.parse("MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 10");
 * }</pre>
 *
 * <p>Every method throws a {@link org.chronomatch.pattern.PatternException} whose message gives the line and column, shows the place, and
 * suggests a fix.
 */
public final class Patterns {
    private static final int MAX_TEXT_BYTES = 1 << 20;
    private static final String TOO_LONG = "the pattern is longer than the limit of 1 MiB of pattern text; check that"
            + " this is the pattern, and not the data";

    private Patterns() {}

    /** Reads a pattern, and names it "pattern". */
    public static TemporalPattern parse(String text) {
        return parse("pattern", text);
    }

    /** Reads a pattern, and gives it a name. */
    public static TemporalPattern parse(String name, String text) {
        return parse(name, text, Parameters.none()).pattern();
    }

    static RuleReader.Parsed parse(String name, String text, Parameters given) {
        if (text.length() > MAX_TEXT_BYTES || text.getBytes(UTF_8).length > MAX_TEXT_BYTES) {
            throw new PatternException(TOO_LONG);
        }
        PatternText source = new PatternText(text.startsWith("\uFEFF") ? text.substring(1) : text);
        if (TcmQuery.isOne(source)) {
            return new RuleReader.Parsed(new TcmQuery(source).parse(name), Parameters.none());
        }
        RuleReader.Parsed parsed = RuleReader.parse(name, source, given);
        return !text.contains("//")
                ? parsed
                : new RuleReader.Parsed(NotesReader.read(source, parsed.pattern()), parsed.parameters());
    }

    /** Reads a file in UTF-8, UTF-16 or Latin-1. The pattern takes the file's name, without its extension. */
    public static TemporalPattern read(Path file) throws IOException {
        return read(file, Patterns::parse);
    }

    /** Gives a file's name and text to a parser, and puts the file before the place of any error. */
    static <T> T read(Path file, BiFunction<String, String, T> parser) throws IOException {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        try {
            return parser.apply(dot > 0 ? name.substring(0, dot) : name, readText(file));
        } catch (PatternException e) {
            throw new PatternException(file + (e.line() > 0 ? ", " : ": ") + e.getMessage(), e.line(), e.column());
        }
    }

    /** The text of a pattern's file, as {@link #read} decodes it. */
    public static String readText(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_TEXT_BYTES + 1);
            if (bytes.length > MAX_TEXT_BYTES) {
                throw new PatternException(TOO_LONG);
            }
            return decode(bytes);
        }
    }

    static String decode(byte[] bytes) {
        if (bytes.length >= 2 && (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF))) {
            return new String(bytes, StandardCharsets.UTF_16BE);
        }
        if (bytes.length >= 2 && (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE))) {
            return new String(bytes, StandardCharsets.UTF_16LE);
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    /** {@code value =~ regex}: whether all of a value's text matches an RE2 expression, decided in linear time. */
    public static Expression matches(Expression value, String regex) {
        return value.satisfies("=~ '" + regex + "'", Regexes.compile(regex));
    }
}
