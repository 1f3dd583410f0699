package org.chronomatch.io.time;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the name of a zone in a date means. Within the hour that the clocks repeat, only the name tells EDT from EST. */
final class NamedOffsets {
    private static final Pattern NAME = Pattern.compile("\\b[A-Z]{3,4}\\b");

    private NamedOffsets() {}

    /** The words of a text that could be the name of a zone. */
    static List<String> namesIn(String text) {
        return NAME.matcher(text).results().map(MatchResult::group).toList();
    }

    /** The offset that a zone means by one of its own two names; null if it has no such name. */
    static @Nullable ZoneOffset inZone(String name, ZoneId zone, LocalDateTime local) {
        TimeZone named = TimeZone.getTimeZone(zone);
        ZoneOffset standard =
                zone.getRules().getStandardOffset(local.atZone(zone).toInstant());
        if (name.equals(named.getDisplayName(false, TimeZone.SHORT, Locale.ENGLISH))) {
            return standard;
        }
        boolean summer = name.equals(named.getDisplayName(true, TimeZone.SHORT, Locale.ENGLISH));
        return summer
                ? ZoneOffset.ofTotalSeconds(
                        standard.getTotalSeconds() + (named.getDSTSavings() > 0 ? named.getDSTSavings() / 1000 : 3600))
                : null;
    }
}
