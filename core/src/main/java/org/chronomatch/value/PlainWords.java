package org.chronomatch.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.chronomatch.text.Texts;

/**
 * Text that equals only itself, such as a reference or a status: it reads as no number or date, is no word for no value,
 * and is no stranger in its column. Its hash code then tells it from nearly all other values, with no look at the text.
 */
public final class PlainWords {
    /** Random, because whoever is being watched chooses the values. */
    private static final long SEED = (System.nanoTime() * 0x9E3779B97F4A7C15L) | 1;

    /** The code of a currency, or the name of a month or a day, has at least so many. */
    private static final int LETTERS_OF_A_NAME = 3;

    private PlainWords() {}

    /** {@linkplain Decimals#tagged Tagged}, and the same throughout one process. */
    public static long hash(String text) {
        return Decimals.tagged(Texts.hash(text, SEED));
    }

    /**
     * The {@link #hash} of a cell in a column of text, if a glance shows that it has plain words; else {@link Decimals#UNPACKED}.
     * So it has if it is ASCII and starts with a letter, unless it could be an amount or a date by its first letters.
     */
    public static long hashIfEvident(byte[] cell, int from, int to) {
        int endOfLetters = from;
        while (endOfLetters < to && isLetter(cell[endOfLetters])) {
            endOfLetters++;
        }
        boolean mayBeNullWord = to - from <= ColumnStyle.LONGEST_NULL_WORD && (cell[from] | ' ') == 'n';
        if (endOfLetters == from || mayBeNullWord) {
            return Decimals.UNPACKED;
        }
        boolean startsWithName = endOfLetters - from >= LETTERS_OF_A_NAME;
        long hash = SEED;
        for (int i = from; i < to; i++) {
            byte next = cell[i];
            if (next < 0 || next == '.' || next == '$' || (startsWithName && Numerals.isDigit((char) next))) {
                return Decimals.UNPACKED;
            }
            hash = Texts.extendHash(hash, next);
        }
        return Decimals.tagged(Texts.finishHash(hash));
    }

    private static boolean isLetter(byte ascii) {
        return (char) ((ascii | ' ') - 'a') <= 'z' - 'a';
    }

    /** The value of plain words that have one byte for each character. */
    public static TextValue value(byte[] bytes, int from, int to) {
        return new TextValue(new String(bytes, from, to - from, ISO_8859_1), TextValue.Look.WORDS, null, false);
    }
}
