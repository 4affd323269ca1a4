package org.gridless.runtime.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The latest results of inner problems, which the runs of a sweep share. Safe to use from several threads. */
final class PickCache {
    static final PickCache NONE = new PickCache(0);

    private static final int CAPACITY = 32;

    private final int capacity;
    private final Deque<Kept> kept = new ArrayDeque<>();

    /**
     * A result, and all that it depends on.
     *
     * @param request the problem and the name of the result
     * @param used the names of the outer problem that the inner one read, with their meanings
     */
    private record Kept(String request, Map<String, Object> used, Pick pick) {}

    PickCache() {
        this(CAPACITY);
    }

    private PickCache(int capacity) {
        this.capacity = capacity;
    }

    /** The result of a request whose names mean the same now. Asking for a meaning may solve other problems. */
    Optional<Pick> find(String request, Function<String, Object> meanings) {
        for (Kept candidate : snapshot()) {
            if (candidate.request.equals(request)
                    && candidate.used.entrySet().stream()
                            .allMatch(name -> name.getValue().equals(meanings.apply(name.getKey())))) {
                put(candidate);
                return Optional.of(candidate.pick);
            }
        }
        return Optional.empty();
    }

    void keep(String request, Map<String, Object> used, Pick pick) {
        put(new Kept(request, new LinkedHashMap<>(used), pick));
    }

    private synchronized List<Kept> snapshot() {
        return List.copyOf(kept);
    }

    private synchronized void put(Kept latest) {
        kept.removeIf(other -> other.pick.equals(latest.pick));
        kept.addFirst(latest);
        if (kept.size() > capacity) {
            kept.removeLast();
        }
    }
}
