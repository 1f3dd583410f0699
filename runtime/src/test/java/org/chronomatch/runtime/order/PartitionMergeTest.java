package org.chronomatch.runtime.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.chronomatch.runtime.state.ClockState;
import org.junit.jupiter.api.Test;

class PartitionMergeTest {
    private final PartitionMerge<Long> merge = new PartitionMerge<>(Duration.ofNanos(10));

    private void add(int partition, long... times) {
        merge.addPartition(partition);
        LongStream.of(times).forEach(time -> merge.add(partition, time, time, 0));
    }

    private List<String> release() {
        return merge.release(ClockState.START, 20).stream()
                .map(released -> released.record() + (released.stray() ? " stray" : ""))
                .toList();
    }

    @Test
    void aPartitionIsWaitedForUntilItHasBeenSeenIdle() {
        add(0, 1, 5, 9);
        add(1, 4);

        assertThat(release()).containsExactly("1", "4");
        merge.readToEnd(1, 9);
        assertThat(release()).isEmpty();
        merge.readToEnd(1, 10);
        assertThat(release()).containsExactly("5", "9");
    }

    @Test
    void aStrayNeitherStopsItsPartitionNorLetsTheOthersRunOn() {
        add(0, 1, 9000);
        add(1, 2, 4, 6);
        assertThat(release()).containsExactly("1");

        add(0, 3, 5);

        assertThat(release()).containsExactly("9000 stray", "2", "3", "4", "5");
    }

    @Test
    void aRecordThatIsLateAnywayMakesNoStrayOfTheOneBefore() {
        add(0, 100, 101, 5);

        assertThat(release()).containsExactly("100", "101", "5");
    }

    @Test
    void aLoneLeapWaitsForTheRecordThatMayShowItToBeAStray() {
        add(0, 1, 2, 9000);
        assertThat(release()).containsExactly("1", "2");
        add(0, 3, 4, 8000);
        assertThat(release()).containsExactly("9000 stray", "3", "4");
        merge.readToEnd(0, 10);
        assertThat(release()).containsExactly("8000");
    }
}
