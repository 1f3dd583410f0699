package org.chronomatch.io.edge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.chronomatch.catalog.Catalog;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.Note;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.row.ColumnRole;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.RowReader;
import org.chronomatch.io.row.Schema;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** The table of vertices that {@code --vertices} names, held in memory. Immutable once it is loaded. */
public final class VertexFile {
    private final Map<Vertex, Vertex> table = new HashMap<>();
    private final Set<String> columns = new LinkedHashSet<>();
    private final Set<String> readable = new HashSet<>();
    private final @Nullable String name;
    private boolean labelled;

    /** Which columns of a schema are the id and the label; -1 for no label. */
    private record Roles(Schema schema, int id, int label) {
        static Roles of(Schema schema) {
            List<Integer> ids = ColumnRole.VERTEX_ID.candidates(schema.names());
            List<Integer> labels = schema.find("label") >= 0
                    ? List.of(schema.find("label"))
                    : ColumnRole.LABEL.candidates(schema.names());
            return new Roles(schema, ids.isEmpty() ? 0 : ids.get(0), labels.size() == 1 ? labels.get(0) : -1);
        }

        String description() {
            return "id " + Texts.quote(schema.names().get(id))
                    + (label < 0 ? "" : ", label " + Texts.quote(schema.names().get(label)));
        }
    }

    private VertexFile(@Nullable String name) {
        this.name = name;
    }

    /** Reads the table. It is empty if the options name none. */
    public static VertexFile load(InputOptions options, InputListener listener) {
        Path path = options.vertices();
        return load(path == null ? null : Source.of(path), options, listener);
    }

    /** Reads the table from a source, if there is one. */
    public static VertexFile load(@Nullable Source source, InputOptions options, InputListener listener) {
        if (source == null) {
            return new VertexFile(null);
        }
        VertexFile vertices = new VertexFile(source.name());
        Consumer<String> cautions = text -> listener.note(new Note(Note.Kind.CAUTION, source.name(), text));
        SideFile.read(
                source,
                options,
                cautions,
                "a table of vertices needs a header; add one, such as id,label",
                rows -> vertices.read(rows, listener));
        return vertices;
    }

    private void read(RowReader rows, InputListener listener) throws IOException {
        Labels labels = new Labels();
        Roles roles = rows.header().map(this::rolesOf).orElse(null);
        for (Row row; (row = rows.next()) != null; ) {
            if (roles == null || roles.schema() != row.schema()) {
                roles = rolesOf(row.schema());
            }
            String id = row.schema().names().isEmpty() ? null : row.text(roles.id());
            if (id == null) {
                throw BadRecord.fatal("the vertex has no id; give it one, or remove the line");
            }
            if (table.isEmpty()) {
                listener.note(new Note(Note.Kind.DESCRIPTION, String.valueOf(name), roles.description()));
            }
            Vertex vertex = Vertex.of(id)
                    .withLabels(roles.label() < 0 ? List.of() : labels.of(row, roles.label()))
                    .withProperties(row);
            if (table.put(vertex, vertex) != null) {
                throw BadRecord.fatal("the vertex " + Texts.quote(id) + " is listed twice; keep one line for it");
            }
        }
    }

    private Roles rolesOf(Schema schema) {
        Roles roles = Roles.of(schema);
        labelled |= roles.label() >= 0;
        columns.addAll(schema.names());
        readable.addAll(schema.readableNames());
        return roles;
    }

    /** What the table has; null if there is none. */
    public @Nullable Catalog catalog() {
        return name == null
                ? null
                : new Catalog(
                        name,
                        name,
                        Catalog.Stage.END,
                        List.copyOf(columns),
                        Set.copyOf(readable),
                        List.of(),
                        labelled,
                        Set.of(),
                        Catalog.Doubts.NONE);
    }

    public Collection<Vertex> all() {
        return Collections.unmodifiableCollection(table.values());
    }

    boolean hasLabels() {
        return labelled;
    }

    boolean hasColumn(String lowerCaseName) {
        return readable.contains(lowerCaseName);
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
