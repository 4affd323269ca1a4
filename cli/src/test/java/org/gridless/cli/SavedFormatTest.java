package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import org.gridless.api.InputException;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.SavedSolution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files in {@code saved} were written by release 0.2.0 from the problems beside them, and must never be written anew. */
class SavedFormatTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final Path STORED = Path.of("src/test/resources/saved");

    @TempDir
    Path folder;

    private static byte[] stored(String name) throws IOException {
        return Files.readAllBytes(STORED.resolve(name + ".gridless"));
    }

    /** Each holds the value that its own solve reported. */
    @ParameterizedTest
    @CsvSource({
        "curved, 0.06408308566934975",
        "solid, 0.010239395530815903",
        "cut-cells, 0.44835601599702757",
        "node-cells, 0.44773683199744246",
        "splines, 0.9974950237062933",
        "kriged, 2.0638526353047513"
    })
    void aStoredFileOpens(String name, double value) {
        SavedSolution saved = GRIDLESS.load(STORED.resolve(name + ".gridless"));

        assertThat(saved.value(Arrays.copyOf(new double[] {0.7, 0.4, 0.5}, saved.dimension())))
                .isCloseTo(value, within(1e-14));
    }

    private void assertRefused(byte[] bytes, String cause) throws IOException {
        Path file = Files.write(folder.resolve("bad.gridless"), bytes);
        assertThatThrownBy(() -> GRIDLESS.load(file))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("bad.gridless", cause);
    }

    @Test
    void aCutForeignOrLaterFileIsRefusedByName() throws IOException {
        byte[] good = stored("cut-cells");
        for (int length = 1; length < good.length; length += 1 + length / 8) {
            assertRefused(Arrays.copyOf(good, length), "cut short");
        }
        assertRefused(new byte[0], "is empty");
        assertRefused("x,y\n1,2\n".getBytes(StandardCharsets.UTF_8), "not a saved solution");
        assertRefused(Arrays.copyOf(good, good.length + 1), "damaged");
        good[good.length / 2] ^= 1;
        assertRefused(good, "checksum");
        good[12] = 2;
        assertRefused(good, "format version 2");
    }

    /** With the checksum mended, a changed file reaches the readers of its entries. */
    @ParameterizedTest
    @ValueSource(strings = {"cut-cells", "node-cells", "curved", "solid", "splines", "kriged"})
    @Timeout(300)
    void aChangedFileIsReadOrRefused(String name) throws IOException {
        SplittableRandom random = new SplittableRandom(Long.getLong("seed", 1));
        byte[] good = stored(name);
        int refused = 0;
        for (int trial = 0; trial < Integer.getInteger("trials", 100); trial++) {
            ByteBuffer bytes = ByteBuffer.wrap(good.clone()).order(ByteOrder.LITTLE_ENDIAN);
            for (int k = random.nextInt(3); k >= 0; k--) {
                int at = random.nextInt(20, good.length - 12);
                switch (random.nextInt(4)) {
                    case 0 -> bytes.put(at, (byte) random.nextInt());
                    case 1 -> bytes.put(at, (byte) (good[at] + random.nextInt(-2, 3)));
                    case 2 -> bytes.putInt(at, random.nextInt(-1, 4));
                    default -> bytes.putLong(at, 0);
                }
            }
            CRC32 sum = new CRC32();
            sum.update(bytes.array(), 0, good.length - 4);
            bytes.putInt(good.length - 4, (int) sum.getValue());
            try {
                SavedSolution saved = GRIDLESS.load(Files.write(folder.resolve("changed.gridless"), bytes.array()));
                for (int k = 0; k < 30; k++) {
                    saved.value(Arrays.copyOf(new double[] {0.4 + k % 5 / 8.0, k / 60.0, 0.1}, saved.dimension()));
                }
            } catch (InputException e) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
