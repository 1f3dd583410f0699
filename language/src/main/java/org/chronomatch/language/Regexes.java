package org.chronomatch.language;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import org.chronomatch.pattern.PatternException;

/** Compiles regular expressions, but none so large that compiling is itself the attack. */
final class Regexes {
    private static final int MAX_SIZE = 10_000;
    private static final int MAX_NESTING = 100;

    private Regexes() {}

    static Predicate<String> compile(String regex) {
        checkSize(regex);
        try {
            return Pattern.compile(regex)::matches;
        } catch (PatternSyntaxException e) {
            throw new PatternException("this is no valid regular expression (" + e.getDescription()
                    + "); use RE2's syntax, which has no look-around or back-references");
        } catch (StackOverflowError e) {
            throw tooLarge();
        }
    }

    /** Counted repeats are written out, so nested ones multiply. This sums the size that results, roughly. */
    private static void checkSize(String regex) {
        Deque<Long> outer = new ArrayDeque<>();
        long size = 0;
        long last = 0;
        for (int i = 0; i < regex.length(); i++) {
            char c = regex.charAt(i);
            if (c == '(') {
                outer.push(size);
                size = 0;
            } else if (c == ')' && !outer.isEmpty()) {
                last = size;
                size += outer.pop();
            } else if (c == '{' && repeats(regex, i) > 1) {
                size += last * (repeats(regex, i) - 1);
                last *= repeats(regex, i);
                i = regex.indexOf('}', i);
            } else {
                i = c == '\\' ? i + 1 : c == '[' ? endOfClass(regex, i) : i;
                last = 1;
                size++;
            }
            if (size > MAX_SIZE || outer.size() > MAX_NESTING) {
                throw tooLarge();
            }
        }
    }

    private static int endOfClass(String regex, int start) {
        int i = start + (regex.startsWith("[^", start) ? 3 : 2);
        while (i < regex.length() && regex.charAt(i) != ']') {
            i += regex.charAt(i) == '\\' ? 2 : 1;
        }
        return i;
    }

    /** The larger bound of a counted repeat, or 0 if the brace starts none. */
    private static long repeats(String regex, int brace) {
        long most = 0;
        long number = 0;
        for (int i = brace + 1; i < regex.length() && i < brace + 20; i++) {
            char c = regex.charAt(i);
            if (c == '}' || (c != ',' && (c < '0' || c > '9'))) {
                return c == '}' ? Math.min(most, MAX_SIZE + 1) : 0;
            }
            number = c == ',' ? 0 : number * 10 + (c - '0');
            most = Math.max(most, number);
        }
        return 0;
    }

    private static PatternException tooLarge() {
        return new PatternException("this regular expression is past the limit of nesting 100 deep or of 10,000 steps"
                + " with its repeats written out; simplify it");
    }
}
