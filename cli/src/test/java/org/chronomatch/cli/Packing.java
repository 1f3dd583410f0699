package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Makes archives, compressed files and workbooks. */
final class Packing {
    private interface Writing {
        void writeTo(OutputStream out) throws IOException;
    }

    private Packing() {}

    private static byte[] written(Writing writing) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            writing.writeTo(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static byte[] zip(Map<String, byte[]> members) {
        return written(bytes -> {
            try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
                for (Map.Entry<String, byte[]> member :
                        new TreeMap<>(members).descendingMap().entrySet()) {
                    zip.putNextEntry(new ZipEntry(member.getKey()));
                    zip.write(member.getValue());
                }
            }
        });
    }

    static byte[] tar(Map<String, byte[]> members) {
        return written(bytes -> {
            try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
                for (Map.Entry<String, byte[]> member : new TreeMap<>(members).entrySet()) {
                    TarArchiveEntry entry = new TarArchiveEntry(member.getKey());
                    entry.setSize(member.getValue().length);
                    tar.putArchiveEntry(entry);
                    tar.write(member.getValue());
                    tar.closeArchiveEntry();
                }
            }
        });
    }

    /** The codec is named as Commons Compress names it. */
    static byte[] compressed(String codec, byte[] content) {
        return written(bytes -> {
            try (OutputStream out = codec.equals("xz")
                    ? new org.tukaani.xz.XZOutputStream(bytes, new org.tukaani.xz.LZMA2Options(0))
                    : new CompressorStreamFactory().createCompressorOutputStream(codec, bytes)) {
                out.write(content);
            }
        });
    }

    /** A cell is text, a number, a date and time, or null. */
    static byte[] workbook(Map<String, List<List<?>>> sheets) {
        return written(bytes -> {
            try (Workbook book = new Workbook(bytes, "test", "1.0")) {
                new TreeMap<>(sheets).forEach((name, rows) -> {
                    Worksheet sheet = book.newWorksheet(name);
                    for (int row = 0; row < rows.size(); row++) {
                        for (int column = 0; column < rows.get(row).size(); column++) {
                            put(sheet, row, column, rows.get(row).get(column));
                        }
                    }
                });
            }
        });
    }

    private static void put(Worksheet sheet, int row, int column, Object cell) {
        if (cell instanceof LocalDateTime time) {
            sheet.value(row, column, time);
            sheet.style(row, column).format("dd/mm/yyyy\\ hh:mm").set();
        } else if (cell instanceof Number number) {
            sheet.value(row, column, number);
        } else if (cell != null) {
            sheet.value(row, column, cell.toString());
        }
    }

    /** A chain of edges that each have a memo, in a kind of container. */
    static byte[] large(String kind, int edges, String memo) {
        if (kind.equals("xlsx")) {
            return workbook(Map.of(
                    "edges",
                    Stream.<List<?>>concat(
                                    Stream.of(List.of("src", "dst", "time", "memo")),
                                    IntStream.range(0, edges).mapToObj(i -> List.of(i, i + 1, i, memo)))
                            .toList()));
        }
        boolean json = kind.equals("json");
        byte[] text = IntStream.range(0, edges)
                .mapToObj(i -> json
                        ? "{\"src\":" + i + ",\"dst\":" + (i + 1) + ",\"time\":" + i + ",\"memo\":\"" + memo + "\"}"
                        : i + "," + (i + 1) + "," + i + "," + memo)
                .collect(Collectors.joining(
                        json ? "," : "\n", json ? "{\"Records\":[" : "src,dst,time,memo\n", json ? "]}" : ""))
                .getBytes(UTF_8);
        return switch (kind) {
            case "zip" -> zip(Map.of("a.csv", text));
            case "tar.gz" -> compressed("gz", tar(Map.of("a.csv", text)));
            case "xz" -> compressed("xz", text);
            default -> text;
        };
    }
}
