package org.chronomatch.language;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chronomatch.pattern.Notes;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.Severity;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;

/** Reads a rule's description from its first comment, and its severity, tags, quiet period and updates from the comments that name them. */
final class NotesReader {
    private static final Pattern NAMED = Pattern.compile(
            "(?i)\\s*//+\\s*@(severity|tags|quiet|update(?=:?\\s+(?:every|when)\\b))(?![\\w.@-]):?\\s*(.*?)\\s*");

    private static final Pattern DOUBLES = Pattern.compile("(?i)when\\s+(\\S.*?)\\s+doubles");

    private NotesReader() {}

    /** Returns the rule with them. */
    static TemporalPattern read(PatternText source, TemporalPattern rule) {
        Notes notes = Notes.NONE;
        Set<String> seen = new HashSet<>();
        StringJoiner description = new StringJoiner(" ");
        boolean describing = true;
        List<String> lines = source.text().lines().toList();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1);
            Matcher named = line.indexOf('@') >= 0 ? NAMED.matcher(line) : null;
            if (named != null && named.matches()) {
                String name = named.group(1).toLowerCase(Locale.ROOT);
                try {
                    notes = with(notes, name, named.group(2), seen.add(name));
                    if (name.equals("update")) {
                        var unused = rule.toBuilder().notes(notes).build();
                    }
                } catch (PatternException bad) {
                    throw source.error(number, named.start(2) + 1, String.valueOf(bad.getMessage()));
                }
            } else if (describing && line.stripLeading().startsWith("//")) {
                String words = line.stripLeading().substring("//".length()).strip();
                if (!words.isEmpty()) {
                    description.add(words);
                }
            } else {
                describing &= line.isBlank() && description.length() == 0;
            }
        }
        return rule.toBuilder()
                .notes(notes.withDescription(description.toString()))
                .build();
    }

    private static Notes with(Notes notes, String name, String value, boolean isFirst) {
        if (name.equals("tags")) {
            return notes.withTags(Stream.concat(
                            notes.tags().stream(),
                            Stream.of(value.split(",", -1)).map(String::strip))
                    .filter(tag -> !tag.isEmpty())
                    .distinct()
                    .toList());
        }
        if (name.equals("update")) {
            return withUpdate(notes, value);
        }
        if (!isFirst) {
            throw new PatternException("@" + name + " is given twice; keep one");
        }
        return name.equals("quiet")
                ? notes.withQuiet(Span.parse(value))
                : notes.withSeverity(Severity.named(value)
                        .orElseThrow(() -> new PatternException(
                                PatternText.quote(value) + " is no severity; write low, medium, high or critical")));
    }

    private static Notes withUpdate(Notes notes, String value) {
        Matcher doubles = DOUBLES.matcher(value);
        if (doubles.matches()) {
            return notes.withUpdateWhenDoubled(Names.unquote(doubles.group(1)));
        } else if (!value.toLowerCase(Locale.ROOT).startsWith("every")) {
            throw new PatternException(
                    "write @update every 1 day, or with the name of a returned value, @update when total doubles");
        } else if (notes.updateEvery().isPresent()) {
            throw new PatternException("@update every is given twice; keep one");
        }
        return notes.withUpdateEvery(Span.parse(value.substring("every".length())));
    }
}
