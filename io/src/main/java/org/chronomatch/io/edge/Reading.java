package org.chronomatch.io.edge;

import java.util.function.Consumer;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.row.Table;
import org.chronomatch.io.value.Survey;
import org.chronomatch.io.value.TimeParser;
import org.chronomatch.io.value.Timeline;
import org.jspecify.annotations.Nullable;

/** What all inputs share in one pass over them. */
public final class Reading {
    /** Receives the records that are skipped. */
    public interface Rejects {
        void keep(String input, long line, String problem, String record);
    }

    private final InputOptions options;
    private final Needs needs;
    private final Vertices vertices;
    private final Timeline timeline;
    private final Consumer<String> notes;
    private final @Nullable Rejects rejects;
    private boolean numbers = true;
    private long position;
    private long bad;
    private long notFlows;

    /** @param rejects null if a bad record ends the reading */
    public Reading(
            InputOptions options,
            Needs needs,
            Vertices vertices,
            Timeline timeline,
            Consumer<String> notes,
            @Nullable Rejects rejects) {
        this.options = options;
        this.needs = needs;
        this.vertices = vertices;
        this.timeline = timeline;
        this.notes = notes;
        this.rejects = rejects;
    }

    InputOptions options() {
        return options;
    }

    Needs needs() {
        return needs;
    }

    public Vertices vertices() {
        return vertices;
    }

    public Timeline timeline() {
        return timeline;
    }

    public void note(String note) {
        notes.accept(note);
    }

    /** Counts an edge record that needs no number: it has an id, or it is bad. */
    void skipPosition() {
        position++;
    }

    /** Leaves edges that have no id of their own without one, for a caller that numbers them itself. */
    public Reading unnumbered() {
        numbers = false;
        return this;
    }

    /** Counts an edge, and gives it its position as its id. */
    Edge numbered(Edge edge) {
        position++;
        return numbers ? edge.withId(position) : edge;
    }

    /** A parser for a table's times, which may look ahead in the column that has them. */
    TimeParser timeParser(Table table, java.util.function.IntSupplier column, Consumer<String> notes) {
        Survey survey = settles -> table.survey(
                true,
                row -> column.getAsInt() < row.schema().names().size()
                        && row.cell(column.getAsInt()) instanceof String cell
                        && settles.test(cell));
        return new TimeParser(timeline, options, survey, notes, false);
    }

    /** A rule that asks for a label finds nothing in an input that has none, which should not pass in silence. */
    void noteMissingLabels(boolean hasEdgeLabels, boolean hasVertexLabels, Consumer<String> notes) {
        if (needs.edgeLabels() && !hasEdgeLabels) {
            notes.accept(
                    "a rule asks for a label of an edge, but no column is recognised as the label; name it with --label");
        }
        if (needs.vertexLabels() && !hasVertexLabels && !vertices.hasLabels()) {
            notes.accept(
                    "a rule asks for a label of a vertex, but no vertex has one; add source_label and target_label columns, or --vertices FILE");
        }
    }

    void countNotFlow() {
        notFlows++;
    }

    /** Keeps a bad record aside; false if it may not be skipped. */
    boolean skip(String input, long line, String problem, String record) {
        if (rejects == null) {
            return false;
        }
        if (bad++ == 0) {
            note(input + ", line " + line + ": skipped: " + problem);
        }
        rejects.keep(input, line, problem, record);
        return true;
    }

    public long badRecords() {
        return bad;
    }

    /** The records of a flow log that were no flow. */
    public long notFlows() {
        return notFlows;
    }
}
