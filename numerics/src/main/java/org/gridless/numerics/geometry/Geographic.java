package org.gridless.numerics.geometry;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells the names of columns that hold longitudes and latitudes. */
public final class Geographic {
    private static final Pattern LONGITUDE = Pattern.compile("(?:lon|long|longitude|lng)(?:[^a-z].*)?");
    private static final Pattern LATITUDE = Pattern.compile("lat(?:itude)?(?:[^a-z].*)?");

    private Geographic() {}

    public static boolean isLongitude(String name) {
        return LONGITUDE.matcher(name.strip().toLowerCase(Locale.ROOT)).matches();
    }

    public static boolean isLatitude(String name) {
        return LATITUDE.matcher(name.strip().toLowerCase(Locale.ROOT)).matches();
    }

    /** The places of the first longitude and the first latitude among some names; none unless both are there. */
    public static int[] among(List<String> names) {
        int[] places = Stream.<Predicate<String>>of(Geographic::isLongitude, Geographic::isLatitude)
                .flatMapToInt(named -> IntStream.range(0, names.size())
                        .filter(c -> named.test(names.get(c)))
                        .limit(1))
                .toArray();
        return places.length == 2 ? places : new int[0];
    }
}
