package org.chronomatch.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One rule for each part of the language that has a state of its own, for the tests of the front ends. */
public final class AnalystRules {
    private static final Map<String, String> TEMPLATES = Map.ofEntries(
            Map.entry(
                    "sum",
                    "PARAM least = 12 MATCH (a)-[x]->(b) WITHIN @ GROUP BY b HAVING $least <= sum(x.# % 7) <= 20 RETURN collect(DISTINCT a.id) AS senders"),
            Map.entry(
                    "mule",
                    "MATCH (a)-[i]->(b)-[o]->(c) WHERE i BEFORE o WITHIN @ GROUP BY b HAVING max(o.# % 7) < avg(i.# % 7) RETURN count(*) AS matches"),
            Map.entry("by-value", "MATCH (a)-[x]->(b) WITHIN @ GROUP BY x.# % 7 HAVING count(DISTINCT a) = 2"),
            Map.entry(
                    "first",
                    "MATCH (a)-[x]->(b) WHERE NOT EXISTS { (a)-[earlier]->() WHERE earlier BEFORE x } WITHIN @"),
            Map.entry(
                    "unanswered",
                    "MATCH (a)-[x]->(b) WHERE NOT EXISTS { (b)-[y]->(c)-[z]->() WHERE x BEFORE y BEFORE z } WITHIN @ RETURN x.# AS sent"),
            Map.entry(
                    "unanswered-sum",
                    "MATCH (a)-[x]->(b) WHERE NOT EXISTS { (b)-->(a) } WITHIN @ GROUP BY a HAVING sum(x.# % 7) >= 8"),
            Map.entry(
                    "shrinking",
                    "MATCH DIFFERENT EDGES (a)-[p]->{2,}(b) WHERE p.# % 7 < prev(p.# % 7) - 2 WITHIN @ RETURN size(p) AS hops"),
            Map.entry(
                    "declared",
                    "EDGE own FROM target TO # % 7 WHERE # % 7 < 2 MATCH (a)-[x]->(n)<-[y]-(b) WHERE x BEFORE y WITHIN @"),
            Map.entry(
                    "own-average",
                    "MATCH (a)-[x]->(b) LET usual = VALUE { (a)-[h]->() WHERE h BEFORE x WITHIN 3@ RETURN avg(h.# % 7) } WHERE x.# % 7 > usual + 1 RETURN usual"),
            Map.entry(
                    "next",
                    "MATCH SEQUENCE (a)-[x]->(b)-[y]->(c) WHERE y.# % 7 > x.# % 7 AND NOT EXISTS { (c)-[r]->(a) WHERE y BEFORE r WITHIN 2 } WITHIN @"),
            Map.entry(
                    "growing",
                    "// @update every 3\n// @update when total doubles\nMATCH (a)-[x]->(b) WITHIN @ GROUP BY b HAVING count(*) >= 2 RETURN sum(x.# % 7) AS total"));

    public static final String RELAY = "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 100";

    public static final String RING = "MATCH (a)-[x]->(b)-[y]->(c)-[z]->(a) WHERE x BEFORE y BEFORE z WITHIN 150";

    public static final String FAN = "MATCH (a)-->(b) WITHIN 200 GROUP BY b HAVING count(DISTINCT a) >= 8";

    private AnalystRules() {}

    /** The rules by name, reading one property that is a whole number. */
    public static Map<String, String> on(String property, int window) {
        Map<String, String> rules = new TreeMap<>(TEMPLATES);
        rules.replaceAll((name, text) -> text.replace("#", property).replace("@", "" + window));
        return rules;
    }

    /** Writes rules to the folder {@code rules} in another, and returns that. */
    public static Path write(Map<String, String> rules, Path parent) throws IOException {
        Path folder = Files.createDirectories(parent.resolve("rules"));
        for (Map.Entry<String, String> rule : rules.entrySet()) {
            Files.writeString(folder.resolve(rule.getKey() + ".pattern"), rule.getValue());
        }
        return folder;
    }

    /** JSON Lines with an amount, two at each time, and a hub at a third of the ends. */
    public static List<String> payments(long seed, int count) {
        Random random = new Random(seed);
        Supplier<String> vertex = () -> random.nextInt(3) == 0 ? "hub" : "v" + random.nextInt(8);
        return IntStream.range(0, count)
                .mapToObj(i -> "{\"src\":\"%s\",\"dst\":\"%s\",\"time\":%d,\"amount\":%d}"
                        .formatted(vertex.get(), vertex.get(), i / 2, random.nextInt(100)))
                .toList();
    }
}
