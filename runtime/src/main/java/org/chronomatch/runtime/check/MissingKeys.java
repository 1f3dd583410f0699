package org.chronomatch.runtime.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.chronomatch.language.Rule;
import org.chronomatch.text.Texts;
import org.chronomatch.value.LookupTable;

/** The keys that rules have sought in vain in their tables, by the name of the table. */
public final class MissingKeys {
    private final Map<String, SortedSet<String>> byTable = new TreeMap<>();

    /** Those that some rules have met in this process. */
    public static MissingKeys of(List<Rule> rules) {
        MissingKeys all = new MissingKeys();
        rules.forEach(all::addThoseOf);
        return all;
    }

    public void addThoseOf(Rule rule) {
        rule.parameters().keysWithoutRow().forEach(this::add);
    }

    public void add(String table, Collection<String> keys) {
        byTable.computeIfAbsent(table, name -> new TreeSet<>()).addAll(keys);
    }

    /** For each table, how many they are and one of them. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        byTable.forEach((table, keys) -> notes.add((keys.size() >= LookupTable.MAX_MISSING_KEYS ? "at least " : "")
                + Texts.counted(keys.size(), "key has", "keys have") + " no row in $" + table
                + (keys.size() == 1 ? ": " : ", such as ") + Texts.quote(keys.first())));
        return notes;
    }
}
