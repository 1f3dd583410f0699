package org.chronomatch.io.row;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.chronomatch.io.InputOptions;
import org.jspecify.annotations.Nullable;

/** What a column can be for, and the names that it usually has. Names are compared by their letters and digits alone. */
@SuppressWarnings("ImmutableEnumChecker") // its collections are filled once
public enum ColumnRole {
    SOURCE(
            "source src from sender origin payer originator caller u",
            "idorigh nameorig sa saddr sip cip ipsrc orig debtor",
            "source src from sender orig payer"),
    TARGET(
            "target dst dest destination to receiver recipient payee beneficiary callee tgt v",
            "idresph namedest da daddr dip ipdst creditor",
            "target dst dest to receiver recipient payee bene"),
    TIME(
            "",
            "time timestamp ts t date datetime timeutc unixtime epoch when start starttime stime eventtime createdat step firstseen",
            ""),
    LABEL("", "label labels type edgetype edgelabel relationship relation kind eventtype", ""),
    ID("", "id edgeid", ""),
    SOURCE_LABEL("", "sourcelabel sourcelabels srclabel fromlabel", ""),
    TARGET_LABEL("", "targetlabel targetlabels dstlabel tolabel destlabel destinationlabel", ""),
    VERTEX_ID("", "id", "");

    private static final List<String> END_WORDS = List.of(
            "id", "account", "acct", "iban", "user", "name", "address", "addr", "ip", "host", "wallet", "number", "no",
            "email", "phone", "node");

    private final Set<String> usual = new HashSet<>();
    private final List<String> prefixes;

    ColumnRole(String stems, String names, String prefixes) {
        usual.addAll(words(names));
        List<String> suffixes = words(" id node nodeid vertex vertexid addr address ip host account accountid acct");
        for (String stem : words(stems)) {
            for (String suffix : stem.length() == 1 ? List.of("") : suffixes) {
                usual.add(stem + suffix);
            }
        }
        this.prefixes = words(prefixes);
    }

    private static List<String> words(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(" ", -1));
    }

    /** For how many of source, target and time some of these names could stand. */
    public static int rolesAmong(List<String> names, InputOptions options) {
        return SOURCE.countAmong(names, options.source())
                + TARGET.countAmong(names, options.target())
                + TIME.countAmong(names, options.time());
    }

    private int countAmong(List<String> names, @Nullable String given) {
        boolean named = given != null
                && names.stream()
                        .anyMatch(name -> name.equalsIgnoreCase(given)
                                || given.regionMatches(true, 0, name + "+", 0, name.length() + 1));
        return named || !candidates(names).isEmpty() || !lookalikes(names).isEmpty() ? 1 : 0;
    }

    /** A name in lower case, with only its letters and digits. */
    public static String normalize(String name) {
        StringBuilder plain = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            if (Character.isLetterOrDigit(name.charAt(i))) {
                plain.append(Character.toLowerCase(name.charAt(i)));
            }
        }
        return plain.toString();
    }

    /** The columns with a usual name for this role; failing that, those whose names only suggest it. */
    public List<Integer> candidates(List<String> names) {
        List<Integer> named = new ArrayList<>();
        List<Integer> suggested = new ArrayList<>();
        for (int column = 0; column < names.size(); column++) {
            if (usual.contains(normalize(names.get(column)))) {
                named.add(column);
            } else if (isSuggestedBy(names.get(column))) {
                suggested.add(column);
            }
        }
        // A lone u or v beside a fuller name is a property.
        if (named.size() > 1 && this != TIME && !(names.contains("u") && names.contains("v"))) {
            named.removeIf(
                    column -> names.get(column).equals("u") || names.get(column).equals("v"));
        }
        // A name that only suggests the role is not trusted beside others that start alike.
        return !named.isEmpty()
                ? named
                : suggested.isEmpty() || prefixes.isEmpty()
                        ? suggested
                        : lookalikes(names).stream()
                                .filter(column -> suggested.contains(column)
                                        || !normalize(names.get(column)).matches(".*(port|labels?)"))
                                .toList();
    }

    /** The columns whose names start as this role's do, such as from_bank, whatever follows. */
    public List<Integer> lookalikes(List<String> names) {
        return IntStream.range(0, names.size())
                .filter(column -> wordsOf(names.get(column)).stream().limit(1).anyMatch(prefixes::contains))
                .boxed()
                .toList();
    }

    private boolean isSuggestedBy(String name) {
        List<String> words = wordsOf(name);
        if (words.isEmpty()) {
            return false;
        }
        String last = words.get(words.size() - 1);
        if (this == TIME) {
            return words.contains("time")
                    || words.contains("date")
                    || words.contains("timestamp")
                    || words.contains("datetime")
                    || last.equals("ts")
                    || last.equals("at");
        }
        return prefixes.contains(words.get(0)) && END_WORDS.contains(last);
    }

    /** The words of from_bank, From Bank or fromBank. */
    private static List<String> wordsOf(String name) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        for (int i = 0; i <= name.length(); i++) {
            char c = i < name.length() ? name.charAt(i) : ' ';
            boolean hump = i > 0 && Character.isUpperCase(c) && Character.isLowerCase(name.charAt(i - 1));
            if (word.length() > 0 && (hump || !Character.isLetterOrDigit(c))) {
                words.add(word.toString());
                word.setLength(0);
            }
            if (Character.isLetterOrDigit(c)) {
                word.append(Character.toLowerCase(c));
            }
        }
        return words;
    }
}
