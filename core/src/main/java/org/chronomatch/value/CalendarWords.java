package org.chronomatch.value;

import java.util.List;
import java.util.Set;

/** The words in dates: English months and days by their first three letters or more, and the months of six more languages. */
final class CalendarWords {
    private static final List<String> MONTHS = List.of(
            "january",
            "february",
            "march",
            "april",
            "may",
            "june",
            "july",
            "august",
            "september",
            "october",
            "november",
            "december");

    /** German, French, Spanish, Italian, Dutch and Portuguese, where they differ from the English. */
    private static final List<String> OTHER_MONTHS = List.of(
            " jänner januar janvier janv enero ene gennaio gen januari janeiro ",
            " februar février févr fév febrero febbraio februari fevereiro fev ",
            " märz mär mrz mars marzo maart mrt março ",
            " avril avr abril abr aprile ",
            " mai mayo maggio mag mei maio ",
            " juni juin junio giugno giu junho ",
            " juli juillet juil julio luglio lug julho ",
            " août agosto ago augustus ",
            " septembre septiembre settembre set setembro ",
            " oktober okt octobre octubre ottobre ott outubro out ",
            " novembre noviembre novembro ",
            " dezember dez décembre déc diciembre dic dicembre dezembro ");

    private static final List<String> DAYS =
            List.of("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday");

    private static final Set<String> FILLERS = Set.of("t", "at", "st", "nd", "rd", "th", "of", "de", "um", "uhr", "à");

    private CalendarWords() {}

    /** From 1, or 0 for a word that is no month. All words are in lower case. */
    static int month(String word) {
        int english = indexOf(word, MONTHS);
        for (int month = 0; english < 0 && month < OTHER_MONTHS.size(); month++) {
            if (OTHER_MONTHS.get(month).contains(" " + word + " ")) {
                return month + 1;
            }
        }
        return english + 1;
    }

    /** Whether a word adds nothing to a date. */
    static boolean isFiller(String word) {
        return FILLERS.contains(word) || indexOf(word, DAYS) >= 0;
    }

    private static int indexOf(String word, List<String> names) {
        for (int i = 0; i < names.size() && word.length() >= 3; i++) {
            if (names.get(i).startsWith(word)) {
                return i;
            }
        }
        return -1;
    }
}
