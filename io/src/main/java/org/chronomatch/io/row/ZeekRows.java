package org.chronomatch.io.row;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.jspecify.annotations.Nullable;

/** Reads Zeek's tab-separated logs. Their directives may come again, as they do when logs are joined end to end. */
final class ZeekRows extends LineRows {
    private final InputOptions options;
    private String separator = "\t";
    private String setSeparator = ",";
    private String empty = "(empty)";
    private String unset = "-";
    private List<String> types = List.of();
    private @Nullable Schema schema;

    ZeekRows(Lines lines, InputOptions options) throws IOException {
        super(lines);
        this.options = options;
        while (schema == null && lines.next()) {
            if (!lines.text().startsWith("#") && !lines.text().isBlank()) {
                throw BadRecord.fatal("this Zeek log has records before its #fields line; keep the header with them");
            }
            obey(lines.text());
        }
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (lines.next()) {
            String line = lines.text();
            if (line.startsWith("#")) {
                obey(line);
            } else if (!line.isBlank()) {
                lines.checkText(line);
                return row(split(line, separator), requireNonNull(schema));
            }
        }
        return null;
    }

    private void obey(String directive) {
        List<String> words = split(directive, directive.startsWith("#separator ") ? " " : separator);
        if (words.size() < 2 || words.get(1).isEmpty()) {
            return;
        }
        switch (words.get(0)) {
            case "#separator" -> separator = unescape(words.get(1));
            case "#set_separator" -> setSeparator = unescape(words.get(1));
            case "#empty_field" -> empty = words.get(1);
            case "#unset_field" -> unset = words.get(1);
            case "#types" -> types = words.subList(1, words.size());
            case "#fields" -> schema = new Schema(words.subList(1, words.size()), options.renames(), false);
            default -> {}
        }
    }

    private Row row(List<String> fields, Schema columns) {
        if (fields.size() != columns.names().size()) {
            throw wrongWidth(fields.size(), columns.names().size());
        }
        @Nullable Object[] cells = new Object[fields.size()];
        for (int i = 0; i < cells.length; i++) {
            String field = fields.get(i);
            String type = i < types.size() ? types.get(i) : "";
            if (field.equals(unset) || field.isEmpty()) {
                cells[i] = null;
            } else if (type.endsWith("]")) {
                cells[i] = field.equals(empty)
                        ? List.of()
                        : split(field, setSeparator).stream()
                                .map(ZeekRows::unescape)
                                .toList();
            } else {
                cells[i] =
                        type.equals("bool") ? (Object) field.equals("T") : field.equals(empty) ? "" : unescape(field);
            }
        }
        return Row.of(columns, cells);
    }

    private static List<String> split(String text, String separator) {
        List<String> parts = new ArrayList<>();
        int from = 0;
        for (int at; (at = text.indexOf(separator, from)) >= 0; from = at + separator.length()) {
            parts.add(text.substring(from, at));
        }
        parts.add(text.substring(from));
        return parts;
    }

    /** Undoes the escapes of ASCII bytes. Others stay as they are written, as they need not be UTF-8. */
    private static String unescape(String field) {
        if (field.indexOf('\\') < 0) {
            return field;
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < field.length(); i++) {
            if (field.startsWith("\\x", i)
                    && i + 3 < field.length()
                    && Character.digit(field.charAt(i + 2), 8) >= 0
                    && HexFormat.isHexDigit(field.charAt(i + 3))) {
                text.append((char) Integer.parseInt(field, i + 2, i + 4, 16));
                i += 3;
            } else {
                text.append(field.charAt(i));
                i += field.startsWith("\\\\", i) ? 1 : 0;
            }
        }
        return text.toString();
    }

    @Override
    public Optional<Schema> header() {
        return Optional.ofNullable(schema);
    }
}
