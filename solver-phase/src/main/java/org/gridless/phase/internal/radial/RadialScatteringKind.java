package org.gridless.phase.internal.radial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.domain.Ball;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.scattering.Incident;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.api.scattering.ScatteredField;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code radial-scattering}. */
@Part(
        name = RadialScatteringKind.NAME,
        doc =
                "A wave scattered by a radially symmetric medium, in two or three dimensions, at a cost of about k log k; light on a ball (Mie); or any medium in two dimensions.")
public record RadialScatteringKind() implements Kind<RadialScattering, ScatteredField> {
    public static final String NAME = "radial-scattering";

    private static final List<String> EQUATIONS = List.of("helmholtz", "maxwell");
    private static final List<String> WAVES = List.of("total", "scattered");

    @Override
    public Class<RadialScattering> problemType() {
        return RadialScattering.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of("domain", "A ball in two or three dimensions, outside which the potential is 0."),
                new Key(
                        "equation",
                        "helmholtz; or maxwell, in three dimensions, where the potential is m^2 - 1 for the refractive index m.",
                        "helmholtz"),
                Key.of("wavenumber", "k in laplacian(u) + k^2 (1 + q) u = 0."),
                Key.of(
                        "potential",
                        "q, a formula of the radius r; in two dimensions also of x and y. A positive imaginary part absorbs."),
                new Key(
                        "incident",
                        "{plane: angle or direction}; in two dimensions also {sources: [[x, y], ...]} or a formula of x and y.",
                        "a plane wave along x, or along z in three dimensions"),
                Key.of("breakpoints", "Radii where the potential jumps or peaks."),
                new Key("wave", "Which field to report: total or scattered.", "total"),
                Key.of(
                        "far-field",
                        "Polar angles at which to report the far field; in three dimensions, angles from the incident direction."),
                Key.of("phase-shifts", "How many phase shifts to report, from l = 0."),
                Key.of(
                        "tolerance",
                        "The error allowed: relative to the scattered field with lippmann-schwinger (1e-10 by default, or 1e-4 for a potential with jumps), and otherwise absolute."),
                FieldReport.evaluateKey("the center"),
                FieldReport.EXACT);
    }

    @Override
    public List<Key> results() {
        return Stream.concat(
                        FieldReport.resultKeys().stream(),
                        Stream.of(
                                Key.of(
                                        "far_field",
                                        "F in scattered ~ F exp(ikr)/r^((d-1)/2), at each angle of far-field; with maxwell, a pair: perpendicular and parallel to the plane of scattering."),
                                Key.of("cross_section", "The integral of |F|^2 over all directions."),
                                Key.of(
                                        "extinction",
                                        "For a plane wave: the cross section of scattering and absorption together."),
                                Key.of(
                                        "phase_shifts",
                                        "The delta of sin(kr - l pi/2 + delta), within -pi/2 and pi/2; complex if the potential absorbs."),
                                Key.of(
                                        "error_estimate",
                                        "The largest absolute error of the field in and around the ball."),
                                Key.of("max_mode", "The highest order of a mode.")))
                .toList();
    }

    @Override
    public String template() {
        return """
                # laplacian(u) + k^2 (1 + q(r)) u = 0, where u = incident + outgoing. Try --plot wave.png.
                problem: radial-scattering
                domain: {ball: {center: [0, 0], radius: 2}}   # a center of three coordinates gives three dimensions
                wavenumber: 30
                potential: exp(-5*r^2)              # q; it is 0 outside the ball
                incident: {plane: 0}                # an angle or a direction; or {sources: [[0, 6]]}; or a formula
                evaluate: {at: [[0, 0], [3, 0]]}    # points may lie outside the ball
                far-field: [0, pi/2, pi]
                # wave: scattered
                # phase-shifts: 4                   # for a potential of r; in two dimensions it may hold x and y instead
                # equation: maxwell                 # light on a ball in three dimensions; the potential is then m^2 - 1
                """;
    }

    @Override
    public String defaultMethod(RadialScattering problem) {
        return PlanarPotential.isNeededBy(problem) ? "lippmann-schwinger" : "adiabatic";
    }

    @Override
    public RadialScattering read(Entry file) {
        if (!(file.get("domain").domain() instanceof Ball ball)) {
            throw file.get("domain").error("must be a ball");
        }
        RadialScattering.Builder builder = RadialScattering.on(ball)
                .wavenumber(file.get("wavenumber").number())
                .potential(file.get("potential").formula());
        file.get("incident").optional().map(RadialScatteringKind::incident).ifPresent(builder::incident);
        file.get("breakpoints").optional().map(Entry::numbers).ifPresent(builder::breakpoints);
        file.get("tolerance").optional().map(Entry::number).ifPresent(builder::tolerance);
        String equation = file.get("equation").optional().map(Entry::text).orElse("helmholtz");
        if (!EQUATIONS.contains(equation)) {
            throw file.get("equation").error(Spelling.unknown("equation", equation, EQUATIONS));
        }
        builder.equation(RadialScattering.Equation.valueOf(equation.toUpperCase(Locale.ROOT)));
        Entry shifts = file.get("phase-shifts");
        if (shifts.isPresent() && (shifts.integer() < 1 || shifts.integer() > Harmonics.MAX_MODES)) {
            throw shifts.error("must be 1 to " + Harmonics.MAX_MODES);
        }
        isTotal(file);
        angles(file);
        return builder.watch(fieldReport(file, ball).check().points()).build();
    }

    private static FieldReport fieldReport(Entry file, Ball ball) {
        return FieldReport.of(file, ball)
                .anywhere()
                .byDefault(() -> Points.of(
                        ball.center().stream().map(c -> new double[] {c}).toArray(double[][]::new)));
    }

    private static Incident incident(Entry entry) {
        if (!entry.isMap()) {
            return new Incident.Given(entry.formula());
        }
        entry.allow("plane", "sources");
        if (entry.names().size() != 1) {
            throw entry.error("needs exactly one of plane, sources");
        }
        Entry plane = entry.get("plane");
        if (plane.isPresent()) {
            return plane.isList()
                    ? new Incident.Plane(Arrays.stream(plane.numbers()).boxed().toList())
                    : Incident.plane(plane.number());
        }
        return new Incident.Sources(entry.get("sources").items().stream()
                .map(at -> Arrays.stream(at.numbers()).boxed().toList())
                .toList());
    }

    private static boolean isTotal(Entry file) {
        String wave = file.get("wave").optional().map(Entry::text).orElse("total");
        if (!WAVES.contains(wave)) {
            throw file.get("wave").error(Spelling.unknown("wave", wave, WAVES));
        }
        return wave.equals("total");
    }

    private static double[] angles(Entry file) {
        Entry entry = file.get("far-field");
        double[] angles = entry.isList()
                ? entry.numbers()
                : entry.optional().stream().mapToDouble(Entry::number).toArray();
        if (!Arrays.stream(angles).allMatch(Double::isFinite)) {
            throw entry.error("an angle must be finite");
        }
        return angles;
    }

    @Override
    public Map<String, Field> fields(RadialScattering problem, ScatteredField solution, Entry file) {
        Field scattered = solution.scattered();
        return Map.of("values", isTotal(file) ? solution : scattered, "total", solution, "scattered", scattered);
    }

    @Override
    public Results report(RadialScattering problem, ScatteredField solution, Entry file) {
        Points points = problem.watched();
        Values values = solution.components() > 1
                ? FieldReport.sample(isTotal(file) ? solution : solution.scattered(), points)
                : asSampled(isTotal(file) ? solution : solution.scattered(), points);
        if (!Arrays.stream(values.lengths()).allMatch(Double::isFinite)) {
            throw file.get("evaluate").error("the incident field is not finite at one of the points, as at a source");
        }
        Results results = fieldReport(file, problem.domain())
                .withErrors(Results.EMPTY.with("points", Values.of(points)).with("values", values), values, points);
        if (file.get("far-field").isPresent()) {
            results = results.with(
                    "far_field",
                    Arrays.stream(angles(file))
                            .mapToObj(angle -> solution.components() > 1
                                    ? solution.farFields(angle)
                                    : (Object) solution.farField(angle))
                            .toList());
        }
        if (file.get("phase-shifts").isPresent()) {
            List<Complex> shifts = solution.phaseShifts(file.get("phase-shifts").integer());
            results = results.with(
                    "phase_shifts",
                    shifts.stream().allMatch(shift -> shift.im() == 0)
                            ? shifts.stream().map(Complex::re).toList()
                            : shifts);
        }
        OptionalDouble extinction = solution.extinction();
        results = extinction.isPresent() ? results.with("extinction", extinction.getAsDouble()) : results;
        return results.with("cross_section", solution.crossSection())
                .with("error_estimate", solution.errorEstimate().orElseThrow())
                .with("max_mode", solution.maxMode());
    }

    /** The values of a scalar field in one batch, which is the one that its problem announced. */
    private static Values asSampled(Field field, Points points) {
        Jets jets = new Jets();
        field.evaluate(points, 0, jets);
        return Values.of(
                Arrays.copyOf(jets.re(Partial.VALUE), points.count()),
                Arrays.copyOf(jets.im(Partial.VALUE), points.count()));
    }

    /** A file that asks for the far field or phase shifts, and for no points, gets those as its table. */
    @Override
    public List<Table> tables(RadialScattering problem, ScatteredField solution, Entry file, Results results) {
        List<Table> tables = new ArrayList<>(Table.of(results));
        if (results.entries().get("far_field") instanceof List<?> far) {
            tables.add(
                    file.get("evaluate").isPresent() ? 1 : 0,
                    new Table(
                            0,
                            List.of(
                                    new Table.Column("angle", Values.of(angles(file))),
                                    new Table.Column("far_field", Values.copyOf(far)))));
        }
        if (results.entries().get("phase_shifts") instanceof List<?> shifts) {
            tables.add(
                    file.get("evaluate").isPresent() || file.get("far-field").isPresent() ? tables.size() : 0,
                    new Table(
                            0,
                            List.of(
                                    new Table.Column(
                                            "l",
                                            Values.copyOf(IntStream.range(0, shifts.size())
                                                    .boxed()
                                                    .toList())),
                                    new Table.Column("phase_shift", Values.copyOf(shifts)))));
        }
        return tables;
    }

    @Override
    public Optional<Figure> figure(RadialScattering problem, ScatteredField solution, Entry file, Results results) {
        return Optional.of(WavePicture.of(
                problem,
                isTotal(file) ? solution : solution.scattered(),
                (isTotal(file) ? "" : "scattered ") + (solution.components() > 1 ? "E across" : "u"),
                solution.maxMode()));
    }
}
