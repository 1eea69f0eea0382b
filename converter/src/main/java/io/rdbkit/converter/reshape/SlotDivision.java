package io.rdbkit.converter.reshape;

import static io.rdbkit.reader.decode.Limits.SLOT_COUNT;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.rewrite.Router;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** The parts of a cluster, each with its slots. */
public final class SlotDivision implements Division {
    private final int[] owners = new int[SLOT_COUNT];
    private final List<String> names = new ArrayList<>();
    private final List<String> ranges = new ArrayList<>();

    SlotDivision() {
        Arrays.fill(owners, Router.NO_PART);
    }

    /** The borders are those of redis-cli, which adds up shares as floats. Exact arithmetic would move some. */
    public static SlotDivision evenly(int count) {
        if (count < 1 || count > SLOT_COUNT) {
            throw new UsageException("a cluster has from 1 to 16384 shards, not " + count + ".");
        }
        SlotDivision division = new SlotDivision();
        float share = SLOT_COUNT / (float) count;
        float sum = 0;
        for (int shard = 0, start = 0; shard < count; shard++) {
            sum += share;
            int end = shard == count - 1 ? SLOT_COUNT : Math.max(start, Math.round(sum - 1)) + 1;
            if (start >= SLOT_COUNT || end > SLOT_COUNT) {
                throw new UsageException("redis-cli's rounding runs out of slots before the last of " + count
                        + " shards. Give each part's slots instead.");
            }
            BitSet slots = new BitSet();
            slots.set(start, end);
            division.add(shardName(shard, count), slots);
            start = end;
        }
        return division;
    }

    public static SlotDivision numbered(List<BitSet> parts) {
        if (parts.isEmpty()) {
            throw new UsageException("a split needs at least one part.");
        }
        SlotDivision division = new SlotDivision();
        for (BitSet slots : parts) {
            division.add(shardName(division.fixedCount(), parts.size()), slots);
        }
        return division;
    }

    /** Numbers are padded, so that names sort as the parts do. */
    private static String shardName(int shard, int count) {
        String digits = Integer.toString(shard);
        return "shard-" + "0".repeat(Integer.toString(count - 1).length() - digits.length()) + digits;
    }

    void add(String name, BitSet slots) {
        if (slots.isEmpty() || slots.length() > SLOT_COUNT) {
            throw new UsageException(name + " must have at least one slot, and only from 0 to 16383.");
        }
        List<String> runs = new ArrayList<>();
        for (int start = slots.nextSetBit(0), end; start >= 0; start = slots.nextSetBit(end)) {
            end = slots.nextClearBit(start);
            runs.add(end == start + 1 ? Integer.toString(start) : start + "-" + (end - 1));
            for (int slot = start; slot < end; slot++) {
                if (owners[slot] != Router.NO_PART) {
                    throw new UsageException("slot " + slot + " belongs to both " + names.get(owners[slot]) + " and "
                            + name + ". Give it to one.");
                }
                owners[slot] = names.size();
            }
        }
        names.add(name);
        ranges.add(String.join(",", runs));
    }

    @Override
    public int partOf(KeyHeader key, Losses losses) {
        int part = key.database() == 0 ? owners[key.slot()] : Router.NO_PART;
        if (part == Router.NO_PART) {
            losses.add(key.database() == 0 ? LossKind.UNOWNED_SLOTS : LossKind.DATABASES, key.key());
        }
        return part;
    }

    @Override
    public int fixedCount() {
        return names.size();
    }

    @Override
    public String nameOf(int part) {
        return names.get(part);
    }

    @Override
    public Optional<String> slotsOf(int part) {
        return Optional.of(ranges.get(part));
    }
}
