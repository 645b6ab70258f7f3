namespace ZikaCluster.Benchmarks;

/// <summary>A model of any size: towns in a ring, each with five compartments, whose people are also bitten next door.</summary>
internal static class Towns
{
    /// <summary>Writes the model's file, and returns a scenario that runs it.</summary>
    public static string Scenario(Bench bench, int compartments)
    {
        int[] towns = [.. Enumerable.Range(0, compartments / 5)];
        bench.Write(
            $"towns-{compartments}.yaml",
            $$"""
            parameters: { beta: 0.3, gamma: 0.18, N: 10000 }
            compartments:
            {{Each(i =>
                $"  S{i}: N\n  E{i}: {{ infected: true }}\n  I{i}: {{ initial: {1 + (i % 7)}, infected: true }}\n  R{i}: 0\n  V{i}: {{ infected: true }}"
            )}}
            flows:
            {{Each(i =>
                $"  bite{i}: {{ from: S{i}, to: E{i}, rate: beta * (0.9 * V{i} + 0.1 * V{(i + 1) % towns.Length}) * S{i}, infection: true }}"
            )}}
            {{Each(i =>
                $"  onset{i}: {{ from: E{i}, to: I{i}, rate: E{i} / 6 }}\n  recovery{i}: {{ from: I{i}, to: R{i}, rate: gamma * I{i} }}"
            )}}
            {{Each(i =>
                $"  uptake{i}: {{ to: V{i}, rate: 0.15 * (1 - V{i}) * I{i} / N, infection: true }}\n  death{i}: {{ from: V{i}, rate: V{i} / 14 }}"
            )}}
            outputs:
              cases: incidence({{string.Join(", ", towns.Select(i => $"onset{i}"))}})
            """
        );
        return $"model: towns-{compartments}.yaml\nparameters: {{ beta: uniform(0.2, 0.5), gamma: 1 / uniform(4, 7) }}\noutputs: [cases, I0]\n";

        string Each(Func<int, string> lines) => string.Join('\n', towns.Select(lines));
    }
}
