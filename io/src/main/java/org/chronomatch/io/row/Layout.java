package org.chronomatch.io.row;

/**
 * How a text is laid out.
 *
 * @param separator between the cells of a table; a space stands for any run of blanks
 * @param firstLine where the header is, or else where the records start
 * @param columns the number of cells on that line
 * @param preamble the first line that is not blank, which may be a comment or a title
 */
public record Layout(Format format, char separator, boolean hasHeader, long firstLine, int columns, String preamble) {
    /** A family of formats with one reader. */
    public enum Format {
        EMPTY,
        TCM,
        JSON_LINES,
        ZEEK,
        /** SNAP's and KONECT's edge lists and VPC flow logs: words, with no quoting, and with comments. */
        WORDS,
        CSV
    }

    static Layout of(Format format, long firstLine) {
        return new Layout(format, ' ', false, firstLine, 0, "");
    }

    /** For the note that says how an input was read. */
    public String description() {
        return switch (format) {
            case EMPTY -> "empty";
            case TCM -> "TCM graph";
            case JSON_LINES -> "JSON Lines";
            case ZEEK -> "Zeek log";
            case WORDS -> "edge list";
            case CSV -> separator == '\t' ? "TSV" : separator == ',' ? "CSV" : "CSV split by '" + separator + "'";
        };
    }
}
