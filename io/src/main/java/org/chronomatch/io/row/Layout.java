package org.chronomatch.io.row;

import org.chronomatch.text.Texts;

/**
 * How a text is laid out.
 *
 * @param separator between the cells of a table; a space stands for any run of blanks in {@link Format#WORDS}
 * @param firstLine where the header is, or else where the records start
 * @param columns the number of cells on that line
 * @param preamble the first line that is not blank, which may be a comment or a title
 * @param header its line, if there is one; for {@link Format#JSON}, the dotted name of the list that has the records, if any
 */
public record Layout(Format format, char separator, long firstLine, int columns, String preamble, String header) {
    /** A family of formats with one reader. */
    public enum Format {
        EMPTY,
        TCM,
        JSON_LINES,
        /** Objects that are indented, or in an array. */
        JSON,
        /** Windows events. */
        XML,
        ZEEK,
        /** SNAP's and KONECT's edge lists and VPC flow logs: words, with no quoting, and with comments. */
        WORDS,
        CSV
    }

    static Layout of(Format format, long firstLine) {
        return new Layout(format, ' ', firstLine, 0, "", "");
    }

    public boolean hasHeader() {
        return format != Format.JSON && !header.isEmpty();
    }

    Layout from(long line) {
        return new Layout(format, separator, line, columns, preamble, header);
    }

    /** Whether a record may take any number of lines, or share one. */
    boolean isDocument() {
        return format == Format.JSON || format == Format.XML;
    }

    /** For the note that says how an input was read. */
    public String description() {
        return switch (format) {
            case EMPTY -> "empty";
            case TCM -> "TCM graph";
            case JSON_LINES -> "JSON Lines";
            case JSON -> header.isEmpty() ? "JSON" : "JSON with its records in " + Texts.quote(header);
            case XML -> "XML";
            case ZEEK -> columns == 0 ? "Zeek log" : "Zeek log with no header, so with the usual names";
            case WORDS -> "edge list";
            case CSV -> separator == '\t' ? "TSV" : separator == ',' ? "CSV" : "CSV split by '" + separator + "'";
        };
    }
}
