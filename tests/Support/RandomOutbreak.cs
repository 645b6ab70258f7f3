using System.Globalization;
using CsCheck;

namespace ZikaCluster.Tests.Support;

/// <summary>
/// A random model of one to three towns, both as a model file and as plain code that shares nothing with the engine. Each town
/// has S, E, I and R. People may grow careful as cases rise, and the season may change transmission and reporting.
/// </summary>
internal sealed record RandomOutbreak(
    int Towns, double Beta, double Mixing, double Onset, double Recovery, double Waning, int Care, double Swing
)
{
    public const int Days = 60;

    public static Gen<RandomOutbreak> Any { get; } =
        Gen.Select(
            Gen.Int[1, 3],
            Gen.Double[0.05, 0.8],
            Gen.Double[0, 0.3],
            Gen.Double[0.1, 3],
            Gen.Double[0.1, 0.5],
            Gen.Double[0, 0.05],
            Gen.Int[0, 3],
            Gen.Double[0, 0.9],
            (towns, beta, mixing, onset, recovery, waning, care, swing) =>
                new RandomOutbreak(towns, beta, mixing, onset, recovery, waning, care, swing)
        );

    /// <summary>Multiplies every count of people.</summary>
    public double People { get; init; } = 1;

    /// <summary>Multiplies every rate.</summary>
    public double Pace { get; init; } = 1;

    public double Seed { get; init; } = 10;

    public string Text(bool reversed = false)
    {
        List<string> compartments = [];
        List<string> flows = [];
        for (int k = 0; k < Towns; k++)
        {
            string cases = $"(I{k} + mixing * I{(k + 1) % Towns})";
            string force = Care switch
            {
                0 => $"{cases} / (S{k} + E{k} + I{k} + R{k})",
                1 => $"{cases} / (size * (1000 + {k}000) + 5 * I{k})",
                2 => $"(1 - exp(-{cases} / (size * (1000 + {k}000))))",
                _ => $"min({cases}, size * 50) / (size * (1000 + {k}000))",
            };
            compartments.Add(Line($"S{k}: size * {(1000 * (k + 1)) - Seed}"));
            compartments.Add($"E{k}: {{ infected: true }}");
            compartments.Add(Line($"I{k}: {{ initial: size * {Seed}, infected: true }}"));
            compartments.Add($"R{k}: {{}}");
            flows.Add($"infect{k}: {{ from: S{k}, to: E{k}, rate: \"pace * beta * season * S{k} * {force}\", infection: true }}");
            flows.Add(Line($"onset{k}: {{ from: E{k}, to: I{k}, rate: pace * {Onset} * E{k} }}"));
            flows.Add($"recover{k}: {{ from: I{k}, to: R{k}, rate: pace * gamma * I{k} }}");
            flows.Add(Line($"wane{k}: {{ from: R{k}, to: S{k}, rate: pace * {Waning} * R{k} }}"));
        }

        string season = Swing == 0 ? "1" : Line($"1 + {Swing} * sin(pace * t / 5)");
        return Line(
            $"parameters: {{ size: {People}, pace: {Pace}, beta: {Beta}, gamma: {Recovery}, mixing: {Mixing}, season: {season} }}"
        )
            + $"\ncompartments:{Block(compartments)}\nflows:{Block(flows)}\noutputs: {{ reported: season * incidence(onset0) }}";

        string Block(List<string> lines) =>
            string.Concat((reversed ? Enumerable.Reverse(lines) : lines).Select(line => $"\n  {line}"));
    }

    /// <summary>The state on the last day: S, E, I and R of each town, then the reports so far.</summary>
    public double[] End()
    {
        double[] state = new double[(4 * Towns) + 1];
        for (int k = 0; k < Towns; k++)
        {
            (state[4 * k], state[(4 * k) + 2]) = ((1000 * (k + 1)) - Seed, Seed);
        }

        const double Step = 1 / 200.0;
        for (int step = 0; step < Days / Step; step++)
        {
            double day = step * Step;
            double[] a = Slope(day, state, state);
            double[] b = Slope(day + (Step / 2), Moved(state, a, Step / 2));
            double[] c = Slope(day + (Step / 2), Moved(state, b, Step / 2));
            double[] d = Slope(day + Step, Moved(state, c, Step));
            state = Moved(Moved(Moved(Moved(state, a, Step / 6), b, Step / 3), c, Step / 3), d, Step / 6);
        }

        return state;
    }

    /// <summary>
    /// The rate at which infection would come to grow if the state, and each case's effect, stayed as they are.
    /// </summary>
    public double GrowthRate(double[] state)
    {
        const double Step = 0.2;
        double[] cases = [.. state.Select((_, i) => i % 4 is 1 or 2 ? 1.0 : 0)];
        double growth = 1;
        for (int step = 0; step < 10_000; step++)
        {
            cases = Moved(cases, Slope(0, state, cases), Step);
            cases = [.. cases.Select((value, i) => i % 4 is 1 or 2 ? value : 0)];
            growth = cases.Sum();
            cases = [.. cases.Select(value => value / growth)];
        }

        return (growth - 1) / Step;
    }

    private static string Line(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static double[] Moved(double[] state, double[] slope, double days) =>
        [.. state.Select((value, i) => value + (days * slope[i]))];

    private double[] Slope(double day, double[] state) => Slope(day, state, state);

    // Each case has the effect that it has in the state; the cases themselves may be others.
    private double[] Slope(double day, double[] state, double[] moving)
    {
        double season = 1 + (Swing * Math.Sin(day / 5));
        double[] slope = new double[state.Length];
        for (int k = 0; k < Towns; k++)
        {
            (int s, int e, int i, int r, int next) = (4 * k, (4 * k) + 1, (4 * k) + 2, (4 * k) + 3, (4 * ((k + 1) % Towns)) + 2);
            double size = 1000 * (k + 1);
            double cases = Math.Max(1e-6, state[i] + (Mixing * state[next]));
            double perCase = Care switch
            {
                0 => 1 / size,
                1 => 1 / (size + (5 * state[i])),
                2 => (1 - Math.Exp(-cases / size)) / cases,
                _ => Math.Min(cases, 50) / cases / size,
            };
            double infections = Beta * season * state[s] * perCase * (moving[i] + (Mixing * moving[next]));
            slope[s] = (Waning * moving[r]) - infections;
            slope[e] = infections - (Onset * moving[e]);
            slope[i] = (Onset * moving[e]) - (Recovery * moving[i]);
            slope[r] = (Recovery * moving[i]) - (Waning * moving[r]);
        }

        slope[^1] = season * Onset * moving[1];
        return slope;
    }
}
