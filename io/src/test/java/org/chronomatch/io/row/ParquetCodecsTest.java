package org.chronomatch.io.row;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.airlift.compress.lz4.Lz4Compressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParquetCodecsTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theOlderLz4IsReadWithAndWithoutHadoopsSizes(boolean framed) throws IOException {
        byte[] page = "a page of values, ".repeat(500).getBytes(UTF_8);
        byte[] block = new byte[2 * page.length];
        int length = new Lz4Compressor().compress(page, 0, page.length, block, 0, block.length);
        byte[] packed = framed
                ? ByteBuffer.allocate(8 + length)
                        .putInt(page.length)
                        .putInt(length)
                        .put(block, 0, length)
                        .array()
                : Arrays.copyOf(block, length);
        assertThat(new ParquetCodecs()
                        .getDecompressor(CompressionCodecName.LZ4)
                        .decompress(BytesInput.from(packed), page.length)
                        .toInputStream()
                        .readAllBytes())
                .isEqualTo(page);
    }

    @ParameterizedTest
    @CsvSource({"0x3E00,1.5", "0xC000,-2.0", "0x7BFF,65504.0", "0x0200,0.000030517578", "0x7C00,Infinity", "0x7E00,null"
    })
    void aFloatOfSixteenBitsIsANumber(int bits, String number) {
        assertThat(String.valueOf(ParquetValues.ofHalf((short) bits))).isEqualTo(number);
    }
}
