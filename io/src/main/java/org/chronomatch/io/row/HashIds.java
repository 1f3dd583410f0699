package org.chronomatch.io.row;

import java.util.function.Consumer;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.time.TimeParser;
import org.chronomatch.text.Texts;

/**
 * In an edge list a line that starts with # is a comment, so an edge from the channel or the tag #ops would be lost. This
 * warns of a comment that looks like such an edge, and refuses once a target has shown that ids do start so.
 */
public final class HashIds {
    private final int width;
    private final Consumer<String> notes;
    private String doubtful = "";
    private boolean hadHashId;

    /** For records of so many words. */
    public HashIds(int width, Consumer<String> notes) {
        this.width = width;
        this.notes = notes;
    }

    /** Looks at the present line, which has been split into so many words. */
    public void check(Lines lines, int words) {
        if (words > 1 && !lines.wordStartsWith(1, '#')) {
            return;
        }
        hadHashId |= words > 1;
        if (words == 0 && doubtful.isEmpty() && looksLikeRecord(lines.text())) {
            doubtful = Texts.quote(lines.text());
            notes.accept(doubtful + " is passed over as a comment; if ids start with #, give --delimiter");
        }
        if (hadHashId && !doubtful.isEmpty()) {
            throw BadRecord.fatal("some ids start with #, so " + doubtful
                    + " could be an edge or a comment; --delimiter space or --delimiter tab reads such lines as edges");
        }
    }

    private boolean looksLikeRecord(String line) {
        if (line.length() < 2 || line.charAt(0) != '#' || !Character.isLetter(line.charAt(1))) {
            return false;
        }
        String[] words = line.split(line.indexOf('\t') >= 0 ? "\t" : " +", 0);
        return words.length == width && TimeParser.isTime(words[width - 1]);
    }
}
