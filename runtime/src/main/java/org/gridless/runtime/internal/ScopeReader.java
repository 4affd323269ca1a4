package org.gridless.runtime.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.gridless.numerics.formula.Deferred;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.Shape;
import org.gridless.spi.Entry;
import org.gridless.spi.Spelling;

/**
 * Reads {@code parameters} and {@code define}. A table or an inner problem is solved when its name is first needed, so
 * they may use each other in any order. Belongs to the thread of one solve.
 */
final class ScopeReader {
    private static final Pattern NAME = Pattern.compile("(?!(and|or|not)$)[\\p{L}_][\\p{L}\\p{Nd}_]*");

    /** Each parameter is checked by evaluating it, which for a chain of them is quadratic. */
    private static final int MAX_PARAMETERS = 2000;

    private final Engine engine;
    private final Document document;
    private final HostedRun run;
    private final Scope inherited;
    private final Trail trail;
    private final Set<String> parameters = new LinkedHashSet<>();
    private final Map<String, Stage> stages = new LinkedHashMap<>();
    private final Map<String, Inner> solved = new HashMap<>();
    private final Set<String> open = new LinkedHashSet<>();
    private final Map<String, Partly> partial = new LinkedHashMap<>();
    private final List<Consumer<PickCache>> keepers = new ArrayList<>();

    /** What an earlier solve of the same file has found, and what is added to that now. */
    private final Map<String, Pick> given = new HashMap<>();

    private final Map<String, Double> offsets = new HashMap<>();
    private final Map<String, Perturbation> perturbations = new HashMap<>();
    private Scope scope = Scope.EMPTY;

    /** An inner problem that could not be refined everywhere, and why. */
    private record Partly(Document problem, Domain domain, String reason) {}

    /** What a table or a {@code solve} gave, and the same for the formulas of this solve. */
    private record Stage(Pick pick, Formula value) {}

    /** An inner problem, and the names of this one that it has read. */
    private record Inner(Solved<?, ?> solved, HostedRun run, Map<String, Object> used) {}

    ScopeReader(Engine engine, Document document, HostedRun run, Scope inherited, Trail trail) {
        this.engine = engine;
        this.document = document;
        this.run = run;
        this.inherited = inherited;
        this.trail = trail;
    }

    /** The names of the file. Every parameter and inner problem is evaluated here, so a wrong one is refused even if unused. */
    Scope read() {
        Map<String, Scope.Definition> definitions = new LinkedHashMap<>();
        NodeEntry file = file();
        for (String section : List.of("parameters", "define")) {
            for (String name : names(file.get(section))) {
                Entry entry = file.get(section).get(name);
                if (!NAME.matcher(name).matches()) {
                    throw entry.error(Spelling.quote(name) + " cannot be a name: use letters, digits and _");
                }
                Formula value = entry.isMap() ? new Deferred(() -> stage(name).value(), false) : entry.formula();
                if (definitions.put(name, new Scope.Definition(entry.key(), value)) != null) {
                    throw entry.error(name + " stands twice: it is a parameter too");
                }
            }
        }
        scope = inherited.with(Scope.of(definitions));
        parameters.addAll(names(file.get("parameters")));
        if (parameters.size() > MAX_PARAMETERS) {
            throw file.get("parameters").error("at most " + MAX_PARAMETERS + " parameters; move the rest to define");
        }
        parameters.forEach(this::number);
        definitions.values().forEach(definition -> Deferred.resolve(definition.value()));
        return scope;
    }

    /** Whether a field is the solution of another problem. */
    boolean hasSolvedField() {
        return stages.values().stream().anyMatch(stage -> stage.value instanceof Piped && !stage.pick.fitted);
    }

    /** The time that the inner problems took. */
    double seconds() {
        return solved.values().stream()
                .mapToDouble(inner -> inner.solved().seconds())
                .sum();
    }

    /** Once the problem is solved: the inputs that it has read and that have an error. It warns of those refined elsewhere. */
    List<Input> inputs() {
        List<Input> inputs = new ArrayList<>();
        stages.forEach((name, stage) -> {
            double size = stage.value instanceof Piped piped
                    ? piped.largest()
                    : ((Formula.Constant) stage.value).value().abs();
            double error = stage.value instanceof Piped piped ? piped.error() : stage.pick.error;
            if (size > 0 && error > 0) {
                inputs.add(new Input(
                        name,
                        entry(name).key(),
                        stage.pick,
                        error,
                        size,
                        stage.value instanceof Piped piped ? piped.smallest() : size));
            }
        });
        partial.forEach((name, own) -> run.warn(entry(name).key()
                + ": meets its tolerance only at the points of its own evaluate, and may be far off elsewhere; everywhere, "
                + own.reason));
        return inputs;
    }

    /**
     * Once the problem is solved: the names for one more solve, if a field that could not be refined everywhere can be
     * at the points where this one has read it.
     */
    Optional<ScopeReader> refinedWhereRead() {
        ScopeReader again = again(run);
        again.partial.putAll(partial);
        partial.forEach((name, own) -> {
            Shape shape = Shape.of(own.domain);
            Points read = ((Piped) stage(name).value).read(shape::contains);
            try {
                if (read.count() > 0 && !stage(name).pick.timed) {
                    Inner inner = solve(InnerProblem.at(own.problem, read), entry(name));
                    again.given.put(
                            name,
                            new Pick(inner.solved(), inner.run(), entry(name).get("result"), true));
                    again.partial.remove(name);
                }
            } catch (NotSolvedException e) {
                run.log(() -> entry(name).key() + ": where it is read, " + e.reason());
            }
        });
        return Optional.of(again).filter(any -> again.partial.size() < partial.size());
    }

    /** The same names for another solve, with one input raised by its error. */
    ScopeReader raising(Input input, HostedRun apart) {
        ScopeReader again = again(apart);
        if (stage(input.name()).value instanceof Piped piped) {
            again.perturbations.put(input.name(), piped.perturbation(input.error()));
        } else {
            again.offsets.put(input.name(), input.error());
        }
        return again;
    }

    private ScopeReader again(HostedRun host) {
        ScopeReader again = new ScopeReader(engine, document, host, inherited, trail);
        stages.forEach((own, stage) -> again.given.put(own, stage.pick));
        return again;
    }

    /** Hands the inner problems that were solved here to a cache. */
    void rememberIn(PickCache cache) {
        keepers.forEach(keeper -> keeper.accept(cache));
    }

    private NodeEntry file() {
        return new NodeEntry(document.warningTo(message -> {}), scope, "", document.root());
    }

    private NodeEntry entry(String name) {
        return file().get(parameters.contains(name) ? "parameters" : "define").get(name);
    }

    private static List<String> names(Entry section) {
        return section.isPresent() ? section.names() : List.of();
    }

    private Formula number(String parameter) {
        return Formula.of(Graph.valueOf(new Formula.Text(parameter, scope), "parameters." + parameter));
    }

    private Stage stage(String name) {
        Stage stage = stages.get(name);
        if (stage != null) {
            return stage;
        }
        NodeEntry entry = entry(name);
        if (!open.add(name)) {
            String cycle = open.stream().dropWhile(other -> !other.equals(name)).collect(Collectors.joining(" -> "));
            throw entry.error("the inner problems form a cycle: " + cycle + " -> " + name);
        }
        if (open.size() > Trail.MAX_DEPTH) {
            throw entry.error("more than " + Trail.MAX_DEPTH
                    + " inner problems wait for each other; state the earlier ones first");
        }
        Consumer<String> warnings = message -> run.warn(entry.key() + ": " + message);
        Pick pick;
        try {
            pick = Optional.ofNullable(given.get(name)).orElseGet(() -> pick(name, entry, !parameters.contains(name)));
        } catch (NotSolvedException e) {
            throw new NotSolvedException(entry.key() + ": " + e.reason(), e.advice());
        }
        pick.warnings.forEach(warnings);
        boolean inTime = file().get("time").isPresent();
        double offset = offsets.getOrDefault(name, 0.0);
        stage = new Stage(
                pick,
                pick.value instanceof Field field
                        ? new Piped(field, pick, inTime, Optional.ofNullable(perturbations.get(name)), warnings, run)
                        : Formula.of(((Formula.Constant) pick.value).value().plus(Complex.of(offset))));
        stages.put(name, stage);
        open.remove(name);
        return stage;
    }

    private Pick pick(String name, NodeEntry entry, boolean fieldWelcome) {
        Node node = Objects.requireNonNull(entry.node());
        // A table may lie on this problem's surface, and so depend on its formulas.
        String context = !InnerProblem.isTable(entry)
                ? ""
                : Stream.of("domain", "define")
                        .map(key -> document.root().child(key))
                        .map(part -> part == null ? "" : Document.content(part))
                        .collect(Collectors.joining("\n"));
        String request = String.join("\n", document.file().toString(), entry.key(), Document.content(node), context);
        Optional<Pick> known = document.memory().find(request, this::identity);
        if (known.isPresent()) {
            return known.get();
        }
        if (entry.get("load").isPresent()) {
            Pick pick = load(entry, fieldWelcome);
            keep(request, Map.of(), pick);
            return pick;
        }
        Document problem = InnerProblem.of(document, file(), entry);
        Optional<Document> everywhere =
                InnerProblem.everywhere(problem, entry.get("result")).filter(whole -> fieldWelcome);
        Inner inner;
        try {
            inner = solve(everywhere.orElse(problem), entry);
        } catch (NotSolvedException e) {
            if (everywhere.isEmpty() || e.shortage() == NotSolvedException.Shortage.TIME) {
                throw e;
            }
            inner = solve(problem, entry);
            partial.put(
                    name, new Partly(problem, ((RegionProblem) inner.solved().problem()).domain(), e.reason()));
        }
        try {
            Pick pick = new Pick(inner.solved(), inner.run(), entry.get("result"), fieldWelcome);
            if (!partial.containsKey(name)) {
                keep(request, inner.used(), pick);
            }
            return pick;
        } catch (InputException e) {
            throw problem.locate(e);
        }
    }

    private void keep(String request, Map<String, Object> used, Pick pick) {
        keepers.add(cache -> cache.keep(request, used, pick));
        document.memory().keep(request, used, pick);
    }

    private Pick load(NodeEntry entry, boolean fieldWelcome) {
        entry.refuseOthers("key", List.of("load", "result"));
        Path path = entry.get("load").path();
        Loaded saved;
        try {
            saved = new SavedFiles(engine).loaded(path);
        } catch (InputException e) {
            throw entry.get("load").error(e.reason());
        }
        return new Pick(LoadedKind.solved(saved, entry, 0), run.apart(), entry.get("result"), fieldWelcome);
    }

    private Inner solve(Document problem, NodeEntry entry) {
        String same = problem.file().normalize() + "\n" + problem.content();
        Inner inner = solved.get(same);
        if (inner == null) {
            Map<String, Object> used = new LinkedHashMap<>();
            HostedRun apart = run.apart();
            boolean table = InnerProblem.isTable(entry);
            Trail further = trail.into(problem, table ? entry : entry.get("solve"));
            inner = new Inner(engine.solve(problem, apart, lend(used, table), further), apart, used);
            solved.put(same, inner);
        }
        return inner;
    }

    /** The names that an inner problem sees: parameters, tables and solutions, and for a table the formulas too. */
    private Scope lend(Map<String, Object> used, boolean formulas) {
        Map<String, Scope.Definition> lent = new LinkedHashMap<>();
        scope.definitions().forEach((name, definition) -> {
            if (parameters.contains(name) || definition.value() instanceof Deferred) {
                Supplier<Formula> meaning = () -> {
                    Object identity = identity(name);
                    synchronized (used) {
                        used.put(name, identity);
                    }
                    return meaning(name);
                };
                lent.put(name, new Scope.Definition(definition.key(), new Deferred(meaning, true)));
            } else if (formulas) {
                lent.put(name, definition);
            }
        });
        return Scope.of(lent);
    }

    private Formula meaning(String name) {
        Scope.Definition definition = scope.definitions().get(name);
        if (definition == null) {
            return Formula.of(name);
        }
        return parameters.contains(name) ? number(name) : Deferred.resolve(definition.value());
    }

    /** What a name means, in a form that is equal in two solves only if the meaning is. */
    private Object identity(String name) {
        Formula meaning = meaning(name);
        return meaning instanceof Piped piped ? piped.source() : meaning;
    }
}
