package org.chronomatch.catalog;

import java.util.List;
import java.util.Set;

/**
 * The columns and labels of one input. Whoever holds the rules checks them against it.
 *
 * @param place where the stage was reached, such as a file and the line of its header
 * @param columns as they were written, to list and to suggest from
 * @param readable every name that a condition can read, in lower case
 * @param labelColumns the columns that could be the label; the edges have labels if there is exactly one
 * @param labels those that the edges have had so far, or some of them if there are very many
 */
public record Catalog(
        String input,
        String place,
        Stage stage,
        List<String> columns,
        Set<String> readable,
        List<String> labelColumns,
        boolean hasVertexLabels,
        Set<String> labels) {
    /** How much of the input has been seen. */
    public enum Stage {
        /** Its header, so there will be no other columns. */
        HEADER,
        /** A record of a format that has no header. Others may have other columns. */
        RECORD,
        /** All of it. */
        END
    }
}
