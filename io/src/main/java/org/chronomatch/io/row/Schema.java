package org.chronomatch.io.row;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The columns of some rows. It is completed before its first row leaves the reading thread, and not changed after. */
public final class Schema {
    private final List<String> names;
    private final Map<String, Integer> columns = new HashMap<>();
    private final boolean[] hidden;
    private final char[] decimalMarks;
    private final boolean typed;

    /** @param typed whether the format tells numbers from text, so that nothing is inferred */
    Schema(List<String> written, Map<String, String> renames, boolean typed) {
        this.typed = typed;
        Map<String, String> newNames = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        newNames.putAll(renames);
        List<String> unique = new ArrayList<>();
        for (String name : written) {
            String given = name.isBlank() ? "c" + (unique.size() + 1) : name.strip();
            given = newNames.getOrDefault(given, given);
            String free = given;
            // IBM's own files have two columns named Account.
            for (int copy = 2; columns.putIfAbsent(free.toLowerCase(Locale.ROOT), unique.size()) != null; copy++) {
                free = given + "_" + (copy < 10 ? copy : unique.size() + copy);
            }
            unique.add(free);
        }
        names = List.copyOf(unique);
        hidden = new boolean[names.size()];
        decimalMarks = new char[names.size()];
        Arrays.fill(decimalMarks, '.');
    }

    public List<String> names() {
        return names;
    }

    /** The column with a name in lower case, or -1. */
    public int find(String lowerCaseName) {
        return columns.getOrDefault(lowerCaseName, -1);
    }

    /** The names in lower case that conditions can read but that are not shown. */
    public List<String> unshownNames() {
        List<String> unshown = new ArrayList<>();
        columns.forEach((name, column) -> {
            if (hidden[column] || !names.get(column).toLowerCase(Locale.ROOT).equals(name)) {
                unshown.add(name);
            }
        });
        return unshown;
    }

    /** Lets a column go by another name too, unless that is taken. */
    public void alias(String lowerCaseName, int column) {
        columns.putIfAbsent(lowerCaseName, column);
    }

    /** Leaves a column out of the properties that are shown. Conditions can still read it. */
    public void hide(int column) {
        hidden[column] = true;
    }

    boolean isHidden(int column) {
        return hidden[column];
    }

    public boolean isTyped() {
        return typed;
    }

    public char decimalMark(int column) {
        return decimalMarks[column];
    }

    public void setDecimalMark(int column, char mark) {
        decimalMarks[column] = mark;
    }
}
