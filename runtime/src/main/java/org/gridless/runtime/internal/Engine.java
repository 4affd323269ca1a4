package org.gridless.runtime.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.field.Scope;
import org.gridless.numerics.parallel.OutOfTime;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.report.Differentiable;
import org.gridless.numerics.report.Replay;
import org.gridless.runtime.Description;
import org.gridless.runtime.Report;
import org.gridless.spi.Kind;
import org.gridless.spi.Offer;
import org.gridless.spi.Part;
import org.gridless.spi.Spelling;

/** Takes a problem to its kind and its method. Safe to share between threads. */
public final class Engine {
    private static final List<String> COMMON_KEYS = List.of("problem", "title", "parameters", "define", "method");

    /** Binding is reflective, and slower than a small solve; a program that varies its options stops filling this. */
    private static final int MAX_CACHED_METHODS = 256;

    private final Registry registry;
    private final Binder binder;
    private final Map<String, Kind<?, ?>> kinds = new TreeMap<>();
    private final Map<MethodKey, Object> methods = new ConcurrentHashMap<>();

    private record MethodKey(String kind, String byDefault, Choice choice) {}

    public Engine(Registry registry) {
        this.registry = registry;
        binder = new Binder(registry);
        Map<Class<?>, Offer> solvers = new HashMap<>();
        registry.offers(Kind.class, "").forEach((name, offer) -> {
            Kind<?, ?> kind = (Kind<?, ?>) binder.bind(Kind.class, "", NodeEntry.of("", Choice.of(name)), null)
                    .part();
            kinds.put(name, kind);
            Offer rival = solvers.put(registry.guard(kind::problemType), offer);
            if (rival != null) {
                throw new InputException(
                        "",
                        "two kinds take " + kind.problemType().getName() + ": those of " + Registry.origin(rival)
                                + " and of " + Registry.origin(offer) + "; offer a method instead");
            }
        });
    }

    /** Solves a problem that a program built. */
    public <S extends Solution> S solve(Problem<S> problem, Choice choice, Run run) {
        return registry.guard(() -> dispatch(problem, choice, run));
    }

    private <S extends Solution> S dispatch(Problem<S> problem, Choice choice, Run run) {
        Map.Entry<String, Kind<?, ?>> kind = named(problem);
        MethodKey key = new MethodKey(
                kind.getKey(), defaultMethod(kind.getValue(), problem, NodeEntry.of("method", choice)), choice);
        Object method = methods.get(key);
        if (method == null) {
            method = method(key.kind(), NodeEntry.of("method", choice), key.byDefault())
                    .part();
            if (methods.size() < MAX_CACHED_METHODS) {
                methods.put(key, method);
            }
        }
        doubts(kind.getValue(), problem).forEach(run::warn);
        return invoke(method, problem, runFor(kind.getValue(), problem, run));
    }

    Optional<Kind<?, ?>> kind(String name) {
        return Optional.ofNullable(kinds.get(name));
    }

    Report report(Solved<?, ?> solved, Run run) {
        return solved.report(run, registry);
    }

    Kind<?, ?> kindOf(Problem<?> problem) {
        return named(problem).getValue();
    }

    private Map.Entry<String, Kind<?, ?>> named(Problem<?> problem) {
        for (Map.Entry<String, Kind<?, ?>> kind : kinds.entrySet()) {
            if (kind.getValue().problemType().isInstance(problem)) {
                return kind;
            }
        }
        throw new InputException(
                "problem",
                "no plugin on the class path solves " + problem.getClass().getSimpleName() + "; "
                        + Stock.advice("problem", "", problem.getClass().getName())
                                .orElse("add its solver's jar"));
    }

    /** Solves a problem file. */
    public Report solve(Document document, HostedRun run) {
        return registry.guard(() -> {
            Solved<?, ?> solved = run.timed(() -> solve(document, run, Scope.EMPTY, Trail.of(document)));
            try {
                return solved.report(run, registry);
            } catch (InputException e) {
                throw document.locate(e);
            }
        });
    }

    /** The same; afterwards, a consumer gets a line on how each data file and part was read. */
    public Report solve(Document document, HostedRun run, Consumer<String> inputs) {
        Map<String, String> lines = Collections.synchronizedMap(new LinkedHashMap<>());
        Report report = solve(document.describingInputsTo(lines::put), run);
        new LinkedHashSet<>(lines.values()).forEach(inputs);
        return report;
    }

    /** Solves a problem of a pipeline, which sees some names of the one that uses it. */
    Solved<?, ?> solve(Document document, HostedRun run, Scope inherited, Trail trail) {
        try {
            NodeEntry plain = new NodeEntry(document, Scope.EMPTY, "", document.root());
            if (!plain.get("problem").isPresent()) {
                throw plain.get("problem")
                        .error("this key is missing; known kinds: " + String.join(", ", kinds.keySet()));
            }
            String name = plain.get("problem").text();
            Kind<?, ?> kind = kinds.get(name);
            if (kind == null) {
                throw plain.get("problem").error(Stock.unknown("kind", "", name, kinds.keySet()));
            }
            List<String> allowed = new ArrayList<>(COMMON_KEYS);
            kind.keys().forEach(key -> allowed.add(key.name()));
            String sensitivities = Differentiable.KEY.name();
            if (!allowed.contains(sensitivities) && plain.get(sensitivities).isPresent()) {
                throw plain.get(sensitivities).error("are for " + differentiable() + ", and not for " + name);
            }
            refuseUnknownKeys(plain, allowed);
            return new FileSolve(this, name, kind, inherited, trail).solve(document, run);
        } catch (InputException e) {
            throw document.locate(e);
        }
    }

    private String differentiable() {
        return String.join(
                ", ",
                kinds.keySet().stream()
                        .filter(name -> kinds.get(name) instanceof Differentiable)
                        .toList());
    }

    /** A value that is equal for two files that differ in their loads alone; empty if they would share nothing. */
    public Optional<Object> operatorOf(Document document, HostedRun run) {
        Kind<?, ?> kind = document.root().child("problem") instanceof Node.Text name ? kinds.get(name.text()) : null;
        if (!(kind instanceof SolveCache.User)) {
            return Optional.empty();
        }
        Scope names = new ScopeReader(this, document, run, Scope.EMPTY, Trail.of(document)).read();
        Node method = document.root().child("method");
        return user(kind)
                .operatorOf(kind.read(new NodeEntry(document, names, "", document.root())))
                .map(operator -> List.of(operator, method == null ? "" : Document.content(method)));
    }

    private static Run runFor(Kind<?, ?> kind, Problem<?> problem, Run run) {
        return kind instanceof SolveCache.User && run instanceof HostedRun hosted
                ? hosted.servedTo(user(kind), problem)
                : run;
    }

    @SuppressWarnings("unchecked") // It is only given problems of its own.
    private static SolveCache.User<Problem<?>> user(Kind<?, ?> kind) {
        return (SolveCache.User<Problem<?>>) kind;
    }

    /** Builds a part. */
    public <T> T part(Class<T> type, Choice choice) {
        return type.cast(binder.bind(type, "", NodeEntry.of(Registry.label(type), choice), null)
                .part());
    }

    /** Describes everything on offer: kinds, methods, and then the other parts by type. */
    public List<Description> catalog() {
        return registry.all().stream()
                .sorted(Comparator.comparing((Offer offer) -> offer.type() != Kind.class)
                        .thenComparing(offer -> offer.type() != Method.class)
                        .thenComparing(offer -> Registry.label(offer.type()))
                        .thenComparing(Offer::kind))
                .map(offer -> registry.guard(() -> describe(offer)))
                .toList();
    }

    private Description describe(Offer offer) {
        Part part = Registry.part(offer);
        Kind<?, ?> kind = offer.type() == Kind.class ? kinds.get(part.name()) : null;
        return new Description(
                Registry.label(offer.type()),
                part.name(),
                offer.kind(),
                part.doc(),
                offer.plugin().getSimpleName(),
                kind == null ? List.copyOf(OptionList.of(offer.implementation()).values()) : kind.keys(),
                kind == null ? List.of() : kind.results(),
                kind == null ? "" : kind.template());
    }

    /** An override that names no key may be a misspelt parameter. */
    private static void refuseUnknownKeys(NodeEntry file, List<String> allowed) {
        for (String name : file.names()) {
            Node node = file.get(name).node();
            if (!allowed.contains(name) && node != null && node.line() <= Node.OVERRIDE) {
                List<String> known = new ArrayList<>(
                        file.get("parameters").isMap() ? file.get("parameters").names() : List.of());
                known.addAll(allowed);
                throw file.get(name).error(Spelling.unknown("parameter or key", name, known));
            }
        }
        file.refuseOthers("key", allowed);
    }

    /** Reads the problem of a file, lets a caller check or change it, and solves it. */
    <P extends Problem<S>, S extends Solution> Solved<P, S> solve(
            String name,
            Kind<P, S> kind,
            NodeEntry file,
            UnaryOperator<Problem<?>> change,
            HostedRun run,
            double earlier) {
        P problem = kind.problemType().cast(change.apply(kind.read(file)));
        Binder.Bound method = method(name, file.get("method"), defaultMethod(kind, problem, file.get("method")));
        long start = System.nanoTime();
        S solution;
        try {
            solution = invoke(method.part(), problem, runFor(kind, problem, run));
        } catch (OutOfTime stop) {
            throw BestAnswer.addedTo(run.failure(stop), kind, problem, file);
        } catch (NotSolvedException e) {
            throw e.shortage() == NotSolvedException.Shortage.MEMORY ? BestAnswer.addedTo(e, kind, problem, file) : e;
        }
        return new Solved<>(
                name, kind, problem, method.name(), solution, file, earlier + (System.nanoTime() - start) * 1e-9, null);
    }

    private Binder.Bound method(String kind, NodeEntry entry, String byDefault) {
        return binder.bind(Method.class, kind, entry, new Node.Text(byDefault, Node.NO_LINE));
    }

    private static <P extends Problem<S>, S extends Solution> String defaultMethod(
            Kind<P, S> kind, Problem<?> problem, NodeEntry choice) {
        P own = kind.problemType().cast(problem);
        boolean open = !choice.isPresent() || (choice.isMap() && choice.names().isEmpty());
        return open ? kind.defaultMethod(own) : kind.unnamedMethod(own);
    }

    private static <P extends Problem<S>, S extends Solution> List<String> doubts(Kind<P, S> kind, Problem<?> problem) {
        return kind.doubts(kind.problemType().cast(problem));
    }

    /** Lets a method solve a problem of its kind. */
    @SuppressWarnings("unchecked") // A plugin offers a method under the name of the kind whose problems it takes.
    public static <S extends Solution> S invoke(Object method, Problem<S> problem, Run run) {
        long start = System.nanoTime();
        run.log(() -> "solving " + problem.getClass().getSimpleName() + " by " + nameOf(method));
        S solution = ((Method<Problem<S>, S>) method).solve(problem, run);
        if (solution == null) {
            throw Blame.failure(method.getClass(), "", new NullPointerException("the method returned null"));
        }
        run.log(() -> String.format(Locale.ROOT, "solved in %.3g s", (System.nanoTime() - start) * 1e-9));
        return solution instanceof Replay.Subject subject
                ? (S) subject.replayable(
                        problem,
                        new Replay.Solver(
                                (again, host) -> ((Method<Problem<S>, S>) method).solve((Problem<S>) again, host),
                                run.executor()))
                : solution;
    }

    private static String nameOf(Object method) {
        Part part = method.getClass().getAnnotation(Part.class);
        return part == null ? method.getClass().getName() : part.name();
    }
}
