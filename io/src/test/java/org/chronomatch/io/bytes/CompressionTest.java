package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompressionTest {
    private static byte[] membersEachFollowedBy(String filler) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        for (String text : List.of("first ", "", "last")) {
            try (OutputStream member = new GZIPOutputStream(file)) {
                member.write(text.getBytes(UTF_8));
            }
            file.writeBytes(filler.getBytes(UTF_8));
        }
        return file.toByteArray();
    }

    private static String unpacked(byte[] file) throws IOException {
        try (InputStream in = Compression.unpack("log.gz", new ByteArrayInputStream(file))) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n", "\r\n", "\0\0\0\0"})
    void paddingAfterAGzipMemberIsPassedOver(String padding) throws IOException {
        assertThat(unpacked(membersEachFollowedBy(padding))).isEqualTo("first last");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,b,1", "\na,b,1", "\0x"})
    void anythingElseThereIsDamage(String text) {
        assertThatThrownBy(() -> unpacked(membersEachFollowedBy(text))).hasMessageContaining("cut off or damaged");
    }
}
