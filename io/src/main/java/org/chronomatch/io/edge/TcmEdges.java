package org.chronomatch.io.edge;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.time.Survey;
import org.chronomatch.io.time.TimeParser;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** Reads the data graphs of the paper's authors: {@code t # ID}, {@code v ID LABEL}, {@code e SOURCE TARGET LABEL TIME}. */
final class TcmEdges extends LineEdges {
    private static final int SMALL_LABELS = 1024;

    private final DeclaredVertices declared = new DeclaredVertices();
    private final Labels labels = new Labels();
    private final List<List<String>> smallLabels = new ArrayList<>();
    private boolean begun;

    TcmEdges(Lines lines, ReadContext context, Consumer<String> notes) {
        super(lines, context, new TimeParser(context.timeline(), context.options(), Survey.NONE, notes, true));
    }

    @Override
    public @Nullable Edge next() throws IOException {
        while (lines.next()) {
            int words = lines.split(false);
            if (words == 5 && lines.wordIs(0, 'e')) {
                return context.numbered(Edge.of(end(1), end(2), time(4)).withLabels(label(3)));
            }
            if (words > 0) {
                readOtherLine(words);
            }
        }
        return null;
    }

    private void readOtherLine(int words) {
        if (words == 3 && lines.wordIs(0, 'v')) {
            if (!declared.add(vertex(1), label(2))) {
                throw BadRecord.of("vertex " + Texts.quote(lines.word(1)) + " is declared twice; keep one 'v' line");
            }
        } else if (!begun && lines.word(0).startsWith("t")) {
            begun = true;
            if (words > 2 && lines.wordIs(2, 's')) {
                throw BadRecord.fatal("this is a TCM query, not a data graph; check the order of the arguments");
            }
        } else {
            throw BadRecord.of(Texts.quote(lines.text()) + " is neither 'v ID LABEL' nor 'e SOURCE TARGET LABEL TIME';"
                    + " complete or remove the line");
        }
    }

    private Vertex vertex(int word) {
        long number = lines.wholeNumber(word);
        return number >= 0 ? Vertex.of(number) : Vertex.of(lines.word(word));
    }

    private Vertex end(int word) {
        Vertex vertex = vertex(word);
        List<String> own = declared.labels(vertex);
        if (own == null) {
            throw BadRecord.of("the edge names the undeclared vertex " + Texts.quote(vertex.id())
                    + "; add a line 'v ID LABEL' for it above");
        }
        return context.vertices().describe(vertex.withLabels(own));
    }

    private List<String> label(int word) {
        long number = lines.wholeNumber(word);
        if (number < 0 || number >= SMALL_LABELS) {
            if (number < 0 && !lines.word(word).matches("-?[0-9]{1,18}")) {
                throw BadRecord.of("the label " + Texts.quote(lines.word(word)) + " is no whole number, as those of the"
                        + " TCM format are; correct it");
            }
            return labels.of(Long.toString(Long.parseLong(lines.word(word))));
        }
        while (smallLabels.size() <= number) {
            smallLabels.add(List.of(Integer.toString(smallLabels.size())));
        }
        return smallLabels.get((int) number);
    }

    @Override
    boolean hasLabels() {
        return true;
    }

    @Override
    public String description() {
        return "TCM graph; " + times.description();
    }
}
