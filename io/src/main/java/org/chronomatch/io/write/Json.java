package org.chronomatch.io.write;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes JSON values. */
public final class Json {
    private static final int MAX_PLAIN_SCALE = 40;

    private Json() {}

    /** Text, numbers, truth values, null, and lists and maps of these. */
    public static String of(@Nullable Object value) {
        return append(new StringBuilder(), value).toString();
    }

    static StringBuilder append(StringBuilder json, @Nullable Object value) {
        if (value instanceof Map<?, ?> members) {
            String separator = "";
            json.append('{');
            for (Map.Entry<?, ?> member : members.entrySet()) {
                append(
                        appendText(json.append(separator), member.getKey().toString())
                                .append(':'),
                        member.getValue());
                separator = ",";
            }
            return json.append('}');
        }
        if (value instanceof Collection<?> items) {
            String separator = "";
            json.append('[');
            for (Object item : items) {
                append(json.append(separator), item);
                separator = ",";
            }
            return json.append(']');
        }
        if (value instanceof BigDecimal number && Math.abs((long) number.scale()) <= MAX_PLAIN_SCALE) {
            return json.append(number.toPlainString());
        }
        return value == null || value instanceof Number || value instanceof Boolean
                ? json.append(value)
                : appendText(json, value.toString());
    }

    /** Controls and surrogates are escaped too, so that a line is safe on a terminal and always valid UTF-8. */
    static StringBuilder appendText(StringBuilder json, String text) {
        json.append('"');
        int plainFrom = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                json.append(text, plainFrom, i).append('\\');
                plainFrom = i;
            } else if (Character.isISOControl(c) || Character.isSurrogate(c) || c == '\u2028' || c == '\u2029') {
                json.append(text, plainFrom, i)
                        .append(c == '\n' ? "\\n" : "\\u" + HexFormat.of().toHexDigits(c));
                plainFrom = i + 1;
            }
        }
        return (plainFrom == 0 ? json.append(text) : json.append(text, plainFrom, text.length())).append('"');
    }
}
