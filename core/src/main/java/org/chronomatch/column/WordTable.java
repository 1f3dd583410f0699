package org.chronomatch.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.chronomatch.value.PlainWords;
import org.jspecify.annotations.Nullable;

/** A map from texts, in which the plain words of a column are found without making their string. Once filled, any thread may read it. */
public final class WordTable<T> {
    /** One in a chain of those whose hash codes end alike. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Link<T>(
            long hash, byte[] text, T value, @Nullable Link<T> next) {}

    private final Map<String, T> byText = new HashMap<>();
    private @Nullable Link<T>[] chains = newChains(4);

    @SuppressWarnings("unchecked") // holds nothing else
    private static <T> @Nullable Link<T>[] newChains(int count) {
        return (Link<T>[]) new Link<?>[count];
    }

    public T computeIfAbsent(String text, Supplier<T> maker) {
        T known = byText.get(text);
        if (known != null) {
            return known;
        }
        T value = maker.get();
        byText.put(text, value);
        if (2 * byText.size() > chains.length) {
            chains = newChains(2 * chains.length);
            byText.forEach(this::link);
        } else {
            link(text, value);
        }
        return value;
    }

    private void link(String text, T value) {
        long hash = PlainWords.hash(text);
        chains[chainOf(hash)] = new Link<>(hash, text.getBytes(UTF_8), value, chains[chainOf(hash)]);
    }

    private int chainOf(long hash) {
        return (int) (hash >>> Integer.SIZE) & (chains.length - 1);
    }

    public boolean isEmpty() {
        return byText.isEmpty();
    }

    public @Nullable T get(String text) {
        return byText.get(text);
    }

    /** The same for a row that has plain words. */
    public @Nullable T get(PropertyColumn column, int row) {
        long hash = column.code(row);
        for (Link<T> link = chains[chainOf(hash)]; link != null; link = link.next()) {
            if (link.hash() == hash
                    && Arrays.equals(
                            link.text(),
                            0,
                            link.text().length,
                            column.bytes(),
                            column.startOfWords(row),
                            column.endOfWords(row))) {
                return link.value();
            }
        }
        return null;
    }
}
