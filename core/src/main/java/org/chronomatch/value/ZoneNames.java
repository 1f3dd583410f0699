package org.chronomatch.value;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The abbreviations of zones that have one meaning. CST, IST, BST and AST each have several, and are not among them. */
final class ZoneNames {
    /** Minutes east of UTC, by the name in lower case. */
    private static final Map<String, Integer> OFFSETS = table(
            "z utc gmt ut wet=0 cet mez met west wat=60 cest mesz mest eet sast cat=120 eest msk eat=180 pkt=300 ict wib=420 sgt hkt awst=480"
                    + " jst kst=540 acst=570 aest=600 acdt=630 aedt=660 nzst=720 nzdt=780 brt=-180 edt=-240 est cdt=-300 mdt=-360 mst pdt=-420 pst akdt=-480 akst=-540 hst=-600");

    private ZoneNames() {}

    /** Names share the number that follows the last of them. */
    private static Map<String, Integer> table(String names) {
        Map<String, Integer> offsets = new HashMap<>();
        List<String> waiting = new ArrayList<>();
        for (String name : names.split(" ", -1)) {
            int equals = name.indexOf('=');
            waiting.add(equals < 0 ? name : name.substring(0, equals));
            while (equals >= 0 && !waiting.isEmpty()) {
                offsets.put(waiting.remove(0), Integer.valueOf(name.substring(equals + 1)));
            }
        }
        return offsets;
    }

    static @Nullable Integer minutesOf(String lowerCaseName) {
        return OFFSETS.get(lowerCaseName);
    }
}
