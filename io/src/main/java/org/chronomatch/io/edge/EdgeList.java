package org.chronomatch.io.edge;

import java.io.IOException;
import java.util.function.Consumer;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.Texts;
import org.chronomatch.io.row.Layout;
import org.chronomatch.io.row.Table;
import org.jspecify.annotations.Nullable;

/** Reads {@code SOURCE TARGET TIME}, as SNAP publishes it. Numeric ids and times never become strings. */
final class EdgeList extends LineEdges {
    private static final int TIME = 2;

    private final boolean tabsOnly;

    EdgeList(Table table, Layout layout, Reading reading, Consumer<String> notes) {
        super(table.lines(), reading, reading.timeParser(table, () -> TIME, notes));
        tabsOnly = layout.separator() == '\t';
        if (Konect.isHeader(layout.preamble())) {
            throw BadRecord.fatal("this KONECT file has no fourth column, so its edges have no times; use a temporal"
                    + " network, or give --time 3 if the third column is a time");
        }
        reading.noteMissingLabels(false, false, notes);
    }

    static boolean fits(Layout layout, InputOptions options) {
        return layout.format() == Layout.Format.WORDS
                && !layout.hasHeader()
                && layout.columns() == 3
                && options.source() == null
                && options.target() == null
                && options.time() == null
                && options.label() == null;
    }

    @Override
    public @Nullable Edge next() throws IOException {
        while (lines.next()) {
            int words = lines.split(tabsOnly);
            if (words == 3) {
                Vertices vertices = reading.vertices();
                return reading.numbered(
                        Edge.of(vertices.describe(vertex(0)), vertices.describe(vertex(1)), time(TIME)));
            }
            if (words > 0) {
                throw BadRecord.of(Texts.quote(lines.text()) + " has " + Texts.counted(words, "field", "fields")
                        + ", but an edge list has SOURCE TARGET TIME on each line; complete or remove the line");
            }
        }
        return null;
    }

    @Override
    public String description() {
        return "edge list; " + times.description();
    }
}
