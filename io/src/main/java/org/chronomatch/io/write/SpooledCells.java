package org.chronomatch.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.chronomatch.value.Decimals;

/** Goes through the cells of some whole {@link ParquetOutput.Lines}. They are written here, so their form needs no check. */
final class SpooledCells {
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private final byte[] bytes;

    // The present cell, without its quotes.
    private int from;
    private int to;
    private boolean isQuoted;
    private boolean hasEscape;

    /** The bracket or the comma before the next cell. */
    private int separator;

    SpooledCells(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Where the next line starts, once the cells of one have been read. */
    int position() {
        return separator;
    }

    boolean hasNext() {
        return separator < bytes.length;
    }

    /** Moves to the next cell, and returns whether that is the last of its line. */
    boolean next() {
        isQuoted = bytes[separator + 1] == '"';
        hasEscape = false;
        from = separator + (isQuoted ? 2 : 1);
        int at = from;
        if (isQuoted) {
            for (; bytes[at] != '"'; at += bytes[at] == '\\' ? 2 : 1) {
                hasEscape |= bytes[at] == '\\';
            }
        } else {
            at += bytes[at] == 'n' ? "null".length() : 1;
            while (bytes[at] != ',' && bytes[at] != ']') {
                at++;
            }
        }
        to = at;
        separator = at + (isQuoted ? 1 : 0);
        boolean isLast = bytes[separator] == ']';
        separator += isLast ? "]\n".length() : 0;
        return isLast;
    }

    boolean isMissing() {
        return !isQuoted && bytes[from] == 'n';
    }

    boolean isText() {
        return isQuoted;
    }

    boolean isTruth() {
        return isTrue() || (!isQuoted && bytes[from] == 'f');
    }

    boolean isTrue() {
        return !isQuoted && bytes[from] == 't';
    }

    /** As {@link Decimals#parse}. */
    long packed() {
        return Decimals.parse(bytes, from, to);
    }

    /** The text, or else the cell as it was written. */
    String text() {
        if (!hasEscape) {
            return new String(bytes, from, to - from, UTF_8);
        }
        try (JsonParser string = JSON.createParser(bytes, from - 1, to - from + 2)) {
            string.nextToken();
            return string.getText();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
