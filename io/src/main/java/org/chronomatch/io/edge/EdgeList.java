package org.chronomatch.io.edge;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Cells;
import org.chronomatch.io.bytes.PlainRecords;
import org.chronomatch.io.bytes.SeparatedLines;
import org.chronomatch.io.row.HashIds;
import org.chronomatch.io.row.Layout;
import org.chronomatch.io.row.RowBlock;
import org.chronomatch.io.row.Schema;
import org.chronomatch.io.row.Table;
import org.chronomatch.text.Texts;
import org.chronomatch.value.ValueType;
import org.jspecify.annotations.Nullable;

/** Reads {@code SOURCE TARGET TIME}, as SNAP publishes it. Numeric ids and times never become strings. */
final class EdgeList extends LineEdges {
    private static final int TIME = 2;
    private static final BlockReader.Layout LAYOUT = new BlockReader.Layout(TIME + 1, 0, 1, -1, -1, -1, -1);

    private final boolean tabsOnly;
    private final VertexIds ids;
    private final HashIds hashIds;
    private final SeparatedLines plain;
    private final BlockReader blocks;
    private final VertexIds.End source;
    private final VertexIds.End target;

    EdgeList(Table table, Layout layout, ReadContext context, Consumer<String> notes) {
        super(table.lines(), context, context.timeParser(table, schema -> TIME, notes));
        tabsOnly = layout.separator() == '\t';
        if (Konect.isHeader(layout.preamble())) {
            throw BadRecord.fatal("this KONECT file has no fourth column, so its edges have no times; use a temporal"
                    + " network, or give --time 3 if the third column is a time");
        }
        ids = new VertexIds(context.idFractions(), () -> List.of(lines.word(0), lines.word(1)), notes);
        hashIds = new HashIds(LAYOUT.width(), notes);
        plain = SeparatedLines.ofWords(lines, LAYOUT.width(), tabsOnly);
        blocks = new BlockReader(context, ids, new Labels());
        Map<String, ValueType> types = context.options().types();
        source = new VertexIds.End("source", types.getOrDefault("source", types.get("c1")));
        target = new VertexIds.End("target", types.getOrDefault("target", types.get("c2")));
    }

    static boolean fits(Layout layout, InputOptions options) {
        return layout.format() == Layout.Format.WORDS
                && !layout.hasHeader()
                && layout.columns() == 3
                && options.source() == null
                && options.target() == null
                && options.time() == null
                && options.label() == null
                && options.id() == null;
    }

    @Override
    public @Nullable Edge next() throws IOException {
        while (lines.next()) {
            int words = lines.split(tabsOnly);
            hashIds.check(lines, words);
            if (words == 3) {
                return context.numbered(Edge.of(end(0, source), end(1, target), time(TIME)));
            }
            if (words > 0) {
                throw BadRecord.of(
                        Texts.quote(lines.text()) + " has " + Texts.counted(words, "field", "fields")
                                + ", but an edge list has SOURCE TARGET TIME on each line; complete or remove the line, or for a title give --skip-lines");
            }
        }
        return null;
    }

    private Vertex end(int word, VertexIds.End end) {
        long number = lines.wholeNumber(word);
        return context.vertices().describe(ids.of(number >= 0 ? Vertex.of(number) : Vertex.of(lines.word(word)), end));
    }

    @Override
    public PlainRecords plainRecords() {
        return plain;
    }

    @Override
    public EdgeBatch edgesOf(Cells cells) {
        RowBlock block = new RowBlock(Schema.EMPTY, List.of(), cells, cells.count() / LAYOUT.width());
        return blocks.read(block, LAYOUT, row -> {
            int cell = row * LAYOUT.width() + TIME;
            long number = cells.wholeNumber(cell);
            return number >= 0 ? times.parse(number) : times.parse(cells.text(cell));
        });
    }

    @Override
    boolean hasLabels() {
        return false;
    }

    @Override
    public String description() {
        return "edge list; " + times.description();
    }
}
