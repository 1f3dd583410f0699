package org.chronomatch.frontend;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.chronomatch.catalog.Catalog;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.Note;
import org.chronomatch.io.edge.InputListener;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.Requirements;
import org.chronomatch.runtime.check.RuleWarning;
import org.chronomatch.text.Texts;

/** Holds what readers report against what rules need. A sure mistake ends the reading, and all else becomes a note. */
public final class InputChecks implements InputListener {
    /** What holds for each of a thousand files is said of the first few. */
    private static final int MAX_PLACES = 5;

    private static final int MAX_TEXTS = 1000;

    private final Requirements requirements;
    private final Consumer<String> notes;

    /** Each is named once: in a folder of logs, most files lack some field that a rule reads. */
    private final Set<String> unseenProperties = new HashSet<>();

    private final Map<String, Set<String>> placesByText = new HashMap<>();

    public InputChecks(List<Rule> rules, Consumer<String> notes) {
        requirements = new Requirements(rules);
        this.notes = notes;
    }

    /** Loads the table of vertices, and refuses if it lacks what a rule reads of one. */
    public VertexFile loadVertices(InputOptions options) {
        return checked(VertexFile.load(options, this));
    }

    /** As {@link #loadVertices}, for a table that has been loaded. */
    public VertexFile checked(VertexFile vertices) {
        Catalog catalog = vertices.catalog();
        for (RuleWarning lack : requirements.lackingInVertices(catalog)) {
            throw new InputException(
                    catalog != null ? catalog.place() : "rule " + Texts.quote(lack.rule()), lack.text());
        }
        return vertices;
    }

    @Override
    public void note(Note note) {
        say(note.place(), note.text());
    }

    @Override
    public void catalog(Catalog catalog) {
        for (RuleWarning warning : requirements.lackingIn(catalog)) {
            if (warning.kind().isMistake()) {
                throw new InputException(catalog.place(), warning.text());
            }
            if (warning.kind() != RuleWarning.Kind.UNSEEN_PROPERTY || unseenProperties.add(warning.subject())) {
                say(catalog.input(), warning.text());
            }
        }
    }

    private void say(String place, String text) {
        Set<String> places = placesByText.size() < MAX_TEXTS
                ? placesByText.computeIfAbsent(text, first -> new HashSet<>())
                : placesByText.getOrDefault(text, new HashSet<>());
        if (places.size() < MAX_PLACES && places.add(place)) {
            notes.accept(
                    place + ": " + text + (places.size() == MAX_PLACES ? " (not repeated for further files)" : ""));
        }
    }
}
