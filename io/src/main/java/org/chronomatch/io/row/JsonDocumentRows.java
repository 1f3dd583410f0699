package org.chronomatch.io.row;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.IOException;
import java.util.Optional;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** Reads JSON whose records are not its lines, one record at a time. Any number of documents may follow each other. */
final class JsonDocumentRows implements RowReader {
    private final Lines lines;
    private final Layout layout;
    private final RecordedStream bytes;
    private final JsonParser parser;
    private final JsonRecord records;
    private boolean inList;
    private boolean hadList;
    private long number;
    private String text = "";

    JsonDocumentRows(Lines lines, Layout layout, InputOptions options) throws IOException {
        this.lines = lines;
        this.layout = layout;
        bytes = new RecordedStream(lines.rest());
        parser = JsonRecord.JSON.createParser(bytes);
        records = new JsonRecord(options);
    }

    @Override
    public @Nullable Row next() throws IOException {
        try {
            return findRecord() ? records.parse(text) : null;
        } catch (StreamConstraintsException e) {
            throw BadRecord.fatal(JsonRecord.PAST_LIMITS);
        } catch (JsonProcessingException e) {
            JsonLocation at = parser.currentLocation();
            throw BadRecord.fatal("the JSON is cut off or not valid at line "
                    + (layout.firstLine() + at.getLineNr() - 1) + ", column " + at.getColumnNr() + " ("
                    + JsonRecord.causeOf(e) + "); correct it, or copy the file again");
        }
    }

    private boolean findRecord() throws IOException {
        for (JsonToken token; (token = parser.nextToken()) != null; ) {
            long start = parser.currentTokenLocation().getByteOffset();
            bytes.forgetBefore(start);
            if (inList && token == JsonToken.END_ARRAY) {
                inList = false;
            } else if (inList || (layout.header().isEmpty() && token != JsonToken.START_ARRAY)) {
                number++;
                parser.skipChildren().finishToken();
                text = token.isStructStart()
                        ? bytes.text(start, parser.currentLocation().getByteOffset())
                        : parser.getText();
                if (token != JsonToken.START_OBJECT) {
                    throw BadRecord.of(
                            "the record is no JSON object, so its values have no names; write each as an object");
                }
                return true;
            } else if (token == JsonToken.START_ARRAY
                    && pathOf(parser.getParsingContext().getParent()).equalsIgnoreCase(layout.header())) {
                inList = true;
                hadList = true;
            } else if (parser.getParsingContext().inRoot()) {
                endDocument();
            }
        }
        return false;
    }

    private void endDocument() {
        if (!hadList) {
            throw BadRecord.fatal("the document that ends on line "
                    + (layout.firstLine() + parser.currentLocation().getLineNr() - 1) + " has no list "
                    + Texts.quote(layout.header()) + "; remove it, or name the list of records with --records");
        }
        hadList = false;
    }

    /** The names of the fields that lead here, with dots between. */
    private static String pathOf(JsonStreamContext context) {
        if (context.inRoot()) {
            return "";
        }
        String above = pathOf(context.getParent());
        return context.inArray() ? above : (above.isEmpty() ? "" : above + ".") + context.getCurrentName();
    }

    @Override
    public Optional<Schema> header() {
        return Optional.empty();
    }

    @Override
    public long line() {
        return number;
    }

    @Override
    public String record() {
        return text;
    }

    @Override
    public void close() throws IOException {
        try (lines) {
            parser.close();
        }
    }
}
