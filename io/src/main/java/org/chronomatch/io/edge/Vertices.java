package org.chronomatch.io.edge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.Texts;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.row.ColumnRole;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.RowReader;
import org.chronomatch.io.row.Schema;
import org.chronomatch.io.row.Table;

/** The table of vertices that {@code --vertices} names, held in memory. */
public final class Vertices {
    private final Map<Vertex, Vertex> table = new HashMap<>();
    private boolean labelled;

    private Vertices() {}

    /** Reads the table, if there is one, and checks that it has what the rules read of vertices. */
    public static Vertices load(InputOptions options, Needs needs, Consumer<String> notes) {
        Vertices vertices = new Vertices();
        Path path = options.vertices();
        if (path == null) {
            needs.ofVertices().forEach((name, need) -> {
                throw new InputException(
                        "rule " + Texts.quote(need.rule()),
                        need.element() + "." + name
                                + " is a property of a vertex, and edges give only their ids and labels; add a table that has"
                                + " it with --vertices FILE, or read it from an edge");
            });
            return vertices;
        }
        Consumer<String> ownNotes = note -> notes.accept(path + ": " + note);
        try (Table table = new Table(Source.of(path), Source.Monitor.NONE, options, ownNotes, false);
                RowReader rows = table.rows()) {
            try {
                vertices.read(table, rows, options, needs, ownNotes);
            } catch (BadRecord bad) {
                throw new InputException(path + ", line " + Math.max(1, rows.line()), bad.problem());
            }
        } catch (IOException e) {
            throw InputException.of(path.toString(), e);
        }
        return vertices;
    }

    private void read(Table source, RowReader rows, InputOptions options, Needs needs, Consumer<String> notes)
            throws IOException {
        if (rows.header().isPresent()) {
            Schema header = rows.header().get();
            if (source.layout().isPresent() && !source.layout().get().hasHeader()) {
                throw BadRecord.fatal("a table of vertices needs a header; add one, such as id,label");
            }
            needs.ofVertices().forEach((name, need) -> {
                if (header.find(name) < 0) {
                    throw BadRecord.fatal(Needs.lacking(name, need, header.names()));
                }
            });
        }
        Labels labels = new Labels();
        Schema schema = null;
        NumberColumns numbers = null;
        int id = 0;
        int label = -1;
        for (Row row; (row = rows.next()) != null; ) {
            if (numbers == null || row.schema() != schema) {
                schema = row.schema();
                id = ColumnRole.VERTEX_ID.candidates(schema.names()).stream()
                        .findFirst()
                        .orElse(0);
                List<Integer> candidates = ColumnRole.LABEL.candidates(schema.names());
                label = schema.find("label") >= 0
                        ? schema.find("label")
                        : candidates.size() == 1 ? candidates.get(0) : -1;
                numbers = new NumberColumns(source, false, schema, needs.ofVertices(), options);
                labelled |= label >= 0;
            }
            String text = schema.names().isEmpty() ? null : row.text(id);
            if (text == null) {
                throw BadRecord.fatal("the vertex has no id; give it one, or remove the line");
            }
            if (table.isEmpty() && label < 0 && needs.vertexLabels()) {
                throw BadRecord.fatal(
                        "a rule asks for the label of a vertex, but the header has no such column; start the file with a line such as id,label");
            }
            if (table.isEmpty()) {
                notes.accept("id " + Texts.quote(schema.names().get(id))
                        + (label < 0
                                ? ""
                                : ", label " + Texts.quote(schema.names().get(label))));
            }
            numbers.check(row);
            Vertex vertex = Vertex.of(text)
                    .withLabels(label < 0 ? List.of() : labels.of(row, label))
                    .withProperties(row);
            if (table.put(vertex, vertex) != null) {
                throw BadRecord.fatal("the vertex " + Texts.quote(text) + " is listed twice; keep one line for it");
            }
        }
    }

    boolean hasLabels() {
        return labelled;
    }

    /** A vertex with what the table says of it. Labels that it has already come first. */
    public Vertex describe(Vertex vertex) {
        Vertex listed = table.isEmpty() ? null : table.get(vertex);
        if (listed == null) {
            return vertex;
        }
        return vertex.labels().isEmpty() ? listed : listed.withLabels(vertex.labels());
    }
}
