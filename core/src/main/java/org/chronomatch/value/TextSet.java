package org.chronomatch.value;

import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A watch list. A million values are one string and one table, and so no work for the collector. Immutable.
 *
 * <p>The table probes linearly. A slot has the high half of a value's hash code, so a miss rarely looks at the text.
 */
public final class TextSet extends AbstractSet<String> {
    private static final char END = '\n';

    /** Each value once, with {@link #END} after it. */
    private final String lines;
    /** Half a hash code, and one more than where the value starts; zero if empty. */
    private final long[] slots;
    /** The shortest forms of the numbers that are written in a longer one, such as 10.50. */
    private final Set<String> shortenedNumbers = new HashSet<>();

    private int size;
    private long sumOfHashes;

    private TextSet(String text) {
        int lineCount = 1;
        for (int end = text.indexOf(END); end >= 0; end = text.indexOf(END, end + 1)) {
            lineCount++;
        }
        slots = new long[Integer.highestOneBit(lineCount + lineCount / 2) << 1];
        StringBuilder kept = new StringBuilder(text.length() + 1);
        for (int from = 0, end; from < text.length(); from = end + 1) {
            end = text.indexOf(END, from);
            end = end < 0 ? text.length() : end;
            add(text.substring(from, end).strip(), kept);
        }
        lines = kept.toString();
    }

    /** One value a line. Blanks around a value, and lines that have nothing else, are left out. */
    public static TextSet ofLines(String text) {
        return new TextSet(text.indexOf(END) < 0 ? text.replace('\r', END) : text);
    }

    /** As if each value were a line. */
    public static TextSet copyOf(Collection<String> values) {
        return values instanceof TextSet set ? set : ofLines(String.join("\n", values));
    }

    private void add(String value, StringBuilder kept) {
        long hash = hash(value);
        int slot = find(value, hash, kept);
        if (value.isEmpty() || slots[slot] != 0) {
            return;
        }
        slots[slot] = hash >>> Integer.SIZE << Integer.SIZE | (kept.length() + 1L);
        kept.append(value).append(END);
        size++;
        sumOfHashes += hash;
        NumberValue number = value.indexOf('.') < 0 ? null : Numerals.plain(value);
        if (number != null && !number.shortest().text().equals(value)) {
            shortenedNumbers.add(number.shortest().text());
        }
    }

    private static long hash(String value) {
        return Texts.hash(value, 1) * 0x9E3779B97F4A7C15L;
    }

    /** The slot that has a value, or the empty one where it would go. */
    private int find(String value, long hash, CharSequence kept) {
        int mask = slots.length - 1;
        int slot = (int) (hash >>> Integer.SIZE) & mask;
        while (slots[slot] != 0
                && !((slots[slot] ^ hash) >>> Integer.SIZE == 0 && isAt(value, kept, (int) slots[slot] - 1))) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private static boolean isAt(String value, CharSequence kept, int start) {
        int same = 0;
        while (same < value.length() && kept.charAt(start + same) == value.charAt(same) && value.charAt(same) != END) {
            same++;
        }
        return same == value.length() && kept.charAt(start + same) == END;
    }

    /** Whether it has this very text. */
    @Override
    public boolean contains(@Nullable Object text) {
        return text instanceof String value && slots[find(value, hash(value), lines)] != 0;
    }

    /** Whether it has a value that is {@linkplain Values#equalItems equal} to one that is no list. */
    public Truth hasEqual(Value item) {
        if (contains(item.text())) {
            return Truth.TRUE;
        }
        if (item instanceof NumberValue number) {
            String shortest = number.shortest().text();
            return Truth.of(contains(shortest) || shortenedNumbers.contains(shortest));
        }
        if (item instanceof TruthValue) {
            return Values.equal(item, asList());
        }
        return Values.isGap(item) ? Truth.UNKNOWN : Truth.FALSE;
    }

    /** Makes a value of each line. */
    public ListValue asList() {
        List<Value> items = new ArrayList<>(size);
        for (String line : this) {
            NumberValue number = Numerals.plain(line);
            items.add(number != null ? number.writtenAs(line, false, false) : TextValue.fixed(line));
        }
        return new ListValue(items);
    }

    /** The values, one a line. It is always the same string. */
    public String lines() {
        return lines;
    }

    /** The same for lists that have the same values in any order. */
    public String digest() {
        return "of " + size + " values, " + Long.toHexString(sumOfHashes);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Iterator<String> iterator() {
        return new Iterator<>() {
            private int from;

            @Override
            public boolean hasNext() {
                return from < lines.length();
            }

            @Override
            public String next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                String value = lines.substring(from, lines.indexOf(END, from));
                from += value.length() + 1;
                return value;
            }
        };
    }
}
