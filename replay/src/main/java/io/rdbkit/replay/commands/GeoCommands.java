package io.rdbkit.replay.commands;

import io.rdbkit.encodings.internal.GeoHash;
import io.rdbkit.replay.geo.Area;
import io.rdbkit.replay.geo.AreaSearch;
import io.rdbkit.replay.geo.Position;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.NameTable;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.SortedSetValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The searches by position that store their results. {@code GEOADD} is logged as {@code ZADD}. */
final class GeoCommands {
    private enum Unit {
        M(1),
        KM(1000),
        FT(0.3048),
        MI(1609.34);

        final double metres;

        Unit(double metres) {
            this.metres = metres;
        }
    }

    private final Call call;
    private final SortedSetValue source;
    private @Nullable Slice destination;
    private @Nullable Position centre;
    private @Nullable Function<@Nullable Position, Area> areaAround;
    private Unit unit = Unit.M;
    private boolean storesDistances;
    private boolean isDescending;
    private boolean takesAny;
    private long count = Long.MAX_VALUE;

    private GeoCommands(Call call, Slice sourceKey) throws IOException {
        this.call = call;
        source = SortedSetCommands.findOrEmpty(call, sourceKey);
    }

    static void storeRadius(Call call, boolean isFromMember) throws IOException {
        GeoCommands search = new GeoCommands(call, call.next());
        search.centre = isFromMember ? search.readMember() : search.readPosition();
        search.readCircle();
        while (call.hasNext()) {
            boolean storesDistances = call.take("STOREDIST");
            if (storesDistances || call.take("STORE")) {
                search.storesDistances = storesDistances;
                search.destination = call.next();
            } else {
                search.readOrderOrCount();
            }
        }
        search.store();
    }

    static void storeSearch(Call call) throws IOException {
        Slice destination = call.next();
        GeoCommands search = new GeoCommands(call, call.next());
        search.destination = destination;
        while (call.hasNext()) {
            if (call.take("FROMMEMBER")) {
                search.centre = search.readMember();
            } else if (call.take("FROMLONLAT")) {
                search.centre = search.readPosition();
            } else if (call.take("BYRADIUS")) {
                search.readCircle();
            } else if (call.take("BYBOX")) {
                search.readBox();
            } else if (call.take("BYPOLYGON")) {
                search.readPolygon();
            } else if (call.take("STOREDIST")) {
                search.storesDistances = true;
            } else {
                search.readOrderOrCount();
            }
        }
        search.store();
    }

    private Position readPosition() {
        Position position = new Position(call.nextDouble(), call.nextDouble());
        if (Math.abs(position.longitude()) > GeoHash.MAX_LONGITUDE
                || Math.abs(position.latitude()) > GeoHash.MAX_LATITUDE) {
            throw Call.malformed("a position");
        }
        return position;
    }

    private Position readMember() {
        long entry = source.find(call.next());
        if (entry == NameTable.NONE && !source.isEmpty()) {
            throw CommandError.failed("there is no such member");
        }
        return Position.ofScore(entry == NameTable.NONE ? 0 : source.score(entry));
    }

    private void readCircle() {
        double radius = call.nextDouble();
        unit = call.nextWord(Unit.values());
        areaAround = middle -> new Area.Circle(given(middle), radius * unit.metres);
    }

    private void readBox() {
        double width = call.nextDouble();
        double height = call.nextDouble();
        unit = call.nextWord(Unit.values());
        areaAround = middle -> new Area.Box(given(middle), width * unit.metres, height * unit.metres);
    }

    private void readPolygon() {
        List<Position> corners = new ArrayList<>();
        for (long left = call.nextIntegerIn(3, Integer.MAX_VALUE); left > 0; left--) {
            corners.add(readPosition());
        }
        areaAround = unused -> Area.Polygon.of(corners);
    }

    private static <T> T given(@Nullable T argument) {
        if (argument == null) {
            throw CommandError.unreplayable("an argument is missing");
        }
        return argument;
    }

    private void readOrderOrCount() {
        if (call.take("ASC")) {
            isDescending = false;
        } else if (call.take("DESC")) {
            isDescending = true;
        } else if (call.take("COUNT")) {
            count = call.nextIntegerIn(1, Long.MAX_VALUE);
        } else if (call.take("ANY")) {
            takesAny = true;
        } else {
            throw call.unknownOption();
        }
    }

    private void store() {
        List<AreaSearch.Match> matches =
                AreaSearch.find(source, given(areaAround).apply(centre), takesAny ? count : Long.MAX_VALUE);
        Comparator<AreaSearch.Match> nearest = Comparator.comparingDouble(AreaSearch.Match::metres);
        matches.sort(isDescending ? nearest.reversed() : nearest);
        SortedSetValue result = new SortedSetValue();
        for (AreaSearch.Match match : matches.subList(0, (int) Math.min(count, matches.size()))) {
            double score = storesDistances ? match.metres() / unit.metres : source.score(match.entry());
            result.addScored(source.name(match.entry()), score);
        }
        call.database().store(given(destination), result);
    }
}
