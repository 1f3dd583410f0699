package org.chronomatch.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Draws seconds as lines over some categories, on a logarithmic scale, in SVG. */
final class Chart {
    private static final List<String> COLOURS = List.of("#1f77b4", "#d95f02", "#1b9e77", "#7570b3");
    private static final int LEFT = 60;
    private static final int RIGHT = 430;
    private static final int TOP = 40;
    private static final int BOTTOM = 250;

    private final String title;
    private final List<String> categories = new ArrayList<>();
    private final Map<String, List<Double>> lines = new LinkedHashMap<>();

    Chart(String title) {
        this.title = title;
    }

    void add(String line, Object category, double seconds) {
        if (!categories.contains(category.toString())) {
            categories.add(category.toString());
        }
        lines.computeIfAbsent(line, name -> new ArrayList<>()).add(Math.log10(seconds));
    }

    void write(Path file) throws IOException {
        List<Double> all = lines.values().stream().flatMap(List::stream).toList();
        int low = (int) Math.floor(Collections.min(all));
        int high = Math.max(low + 1, (int) Math.ceil(Collections.max(all)));
        StringBuilder svg = new StringBuilder(
                "<svg xmlns='http://www.w3.org/2000/svg' width='640' height='290' font-family='sans-serif' font-size='12'>\n<rect width='640' height='290' fill='white'/>\n");
        svg.append(text(LEFT, 22, "start", "black", title));
        for (int power = low; power <= high; power++) {
            int y = y(power, low, high);
            svg.append("<path d='M" + LEFT + " " + y + "H" + RIGHT + "' stroke='#ddd'/>\n");
            svg.append(text(
                    LEFT - 8,
                    y + 4,
                    "end",
                    "black",
                    BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString() + " s"));
        }
        for (int i = 0; i < categories.size(); i++) {
            svg.append(text(x(i), BOTTOM + 20, "middle", "black", categories.get(i)));
        }
        int index = 0;
        for (Map.Entry<String, List<Double>> line : lines.entrySet()) {
            String colour = COLOURS.get(index % COLOURS.size());
            svg.append("<polyline fill='none' stroke-width='2' stroke='" + colour + "' points='");
            for (int i = 0; i < line.getValue().size(); i++) {
                svg.append(x(i) + "," + y(line.getValue().get(i), low, high) + " ");
            }
            svg.append("'/>\n").append(text(RIGHT + 16, TOP + 20 * ++index, "start", colour, line.getKey()));
        }
        Files.writeString(file, svg.append("</svg>\n"));
    }

    private int x(int category) {
        return LEFT + (RIGHT - LEFT) * (2 * category + 1) / (2 * categories.size());
    }

    private static int y(double power, int low, int high) {
        return (int) (BOTTOM - (BOTTOM - TOP) * (power - low) / (high - low));
    }

    private static String text(int x, int y, String anchor, String colour, String text) {
        return "<text x='" + x + "' y='" + y + "' text-anchor='" + anchor + "' fill='" + colour + "'>" + text
                + "</text>\n";
    }
}
