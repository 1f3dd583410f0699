package org.chronomatch.io.row;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.text.Texts;

/**
 * Tells where the records of some JSON are, by its first object. That is a record itself, unless a list in it has objects
 * that look more like records than it does, as CloudTrail's "Records" has.
 */
final class JsonShape {
    private static final int MAX_BLANKS = 1 << 12;

    private final InputOptions options;
    private final List<String> ownFields = new ArrayList<>();

    /** For each list of objects, how many of source, target and time its first one has. */
    private final Map<String, Integer> lists = new LinkedHashMap<>();

    private boolean isOnOneLine;
    private boolean isValid = true;

    private JsonShape(InputOptions options) {
        this.options = options;
    }

    /** Whether the next line starts JSON, and not a date in brackets or a GUID in braces. */
    static boolean starts(InputStream text) throws IOException {
        int first = text.read();
        for (int i = 0; i < MAX_BLANKS && (first == ' ' || first == '\t' || (first == '\n' && i == 0)); i++) {
            first = text.read();
        }
        if (first != '{' && first != '[') {
            return false;
        }
        int second = text.read();
        for (int i = 0; i < MAX_BLANKS && second >= 0 && second <= ' '; i++) {
            second = text.read();
        }
        return first == '['
                ? second == '{' || second == ']' || second == '['
                : second < 0 || !HexFormat.isHexDigit(second);
    }

    /** The layout of JSON that starts on the next line. */
    static Layout of(Lines lines, InputOptions options, Consumer<String> notes) throws IOException {
        long firstLine = lines.number() + 1;
        String given = options.dialect().records();
        JsonShape shape = new JsonShape(options);
        if (given == null) {
            shape.study(lines.rest());
        }
        String list = given != null ? given : shape.listOfRecords(notes);
        boolean isLines = given == null && list.isEmpty() && (shape.isOnOneLine || !shape.isValid);
        return isLines
                ? Layout.of(Layout.Format.JSON_LINES, firstLine)
                : new Layout(Layout.Format.JSON, ' ', firstLine, 0, "", list);
    }

    private void study(InputStream text) throws IOException {
        RecordedStream bounded = new RecordedStream(text);
        try (JsonParser parser = JsonRecord.JSON.createParser(bounded)) {
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                int line = parser.currentLocation().getLineNr();
                isValid = false;
                try {
                    readFields(parser, "", ownFields, true);
                    isValid = true;
                    isOnOneLine = parser.currentLocation().getLineNr() == line;
                } catch (com.fasterxml.jackson.core.JsonProcessingException bad) {
                    // A line that is cut off shows its fault on the next one. An indented object has no field on its
                    // first.
                    isValid = parser.currentLocation().getLineNr() > line + 1;
                }
            }
        } catch (BadRecord tooLong) {
            isValid = !lists.isEmpty();
        } catch (com.fasterxml.jackson.core.JsonProcessingException bad) {
            isValid = false;
        }
    }

    private void readFields(JsonParser parser, String prefix, List<String> names, boolean notesLists)
            throws IOException {
        for (String field; (field = parser.nextFieldName()) != null; ) {
            JsonToken token = parser.nextToken();
            if (token == JsonToken.START_OBJECT && prefix.length() < MAX_BLANKS) {
                readFields(parser, prefix + field + ".", names, notesLists);
            } else if (token == JsonToken.START_ARRAY && notesLists) {
                readList(parser, prefix + field);
            } else {
                if (names.size() < MAX_BLANKS) {
                    names.add(options.renames().getOrDefault(prefix + field, prefix + field));
                }
                parser.skipChildren();
            }
        }
    }

    private void readList(JsonParser parser, String name) throws IOException {
        JsonToken token = parser.nextToken();
        if (token == JsonToken.START_OBJECT) {
            List<String> fields = new ArrayList<>();
            readFields(parser, "", fields, false);
            lists.put(name, ColumnRole.rolesAmong(fields, options));
            token = parser.nextToken();
        } else if (token == JsonToken.END_ARRAY) {
            lists.put(name, -1);
        }
        for (; token != JsonToken.END_ARRAY && token != null; token = parser.nextToken()) {
            parser.skipChildren();
        }
    }

    /** Empty if the object is a record itself. */
    private String listOfRecords(Consumer<String> notes) {
        int own = ColumnRole.rolesAmong(ownFields, options);
        int most = lists.values().stream().max(Integer::compare).orElse(-1);
        List<String> best = lists.entrySet().stream()
                .filter(list -> list.getValue() == most)
                .map(Map.Entry::getKey)
                .toList();
        boolean isLogRecord = options.endsOptional()
                && isOnOneLine
                && !ColumnRole.TIME.candidates(ownFields).isEmpty();
        if (lists.isEmpty() || (own > 0 && own > most) || (own > 0 && most < 0)) {
            return "";
        }
        if (isLogRecord || (own > 0 && own == most)) {
            notes.accept("each object is read as one record; if the records are in " + Texts.quote(best.get(0))
                    + ", say --records " + best.get(0));
            return "";
        }
        if (best.size() > 1 && most >= 0) {
            throw BadRecord.fatal("more than one list could have the records: " + Texts.list(best)
                    + "; say which, as in --records " + best.get(0));
        }
        return best.get(0);
    }
}
