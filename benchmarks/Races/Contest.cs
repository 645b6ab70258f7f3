using System.Globalization;
using System.Runtime.InteropServices;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Benchmarks.Races;

/// <summary>
/// A peer's best on one case: its seconds for a member, at a tolerance that leaves it no more accurate than we are.
/// </summary>
internal sealed record Showing(string[] Peer, int Members, double Seconds, double Error, double Rtol, string Method);

/// <summary>Runs the other solvers on one arm, with our very draws.</summary>
internal sealed class Contest
{
    private const int MostMembers = 400_000;
    private const double TimedSeconds = 3;

    private readonly Bench _bench;
    private readonly Arm _arm;
    private readonly double[] _reference;

    public Contest(Bench bench, Arm arm)
    {
        (_bench, _arm) = (bench, arm);
        var model = new ModelInC(arm);
        string folder = Path.GetDirectoryName(bench.Write("model.h", model.ToString()))!;
        bench.Write("slope.h", model.Slope());
        File.WriteAllBytes(Path.Combine(folder, "draws"), MemoryMarshal.AsBytes(Draws(arm, model.Drawn).AsSpan()));
        bench.Time(
            cores: 2, ["gcc", "-O3", "-march=native", "-I.", "-shared", "-fPIC", Source("library.c"), "-o", "model.so", "-lm"]
        );
        _reference = Run(SciPy, ModelInC.Kept, rtol: 1e-12, "lsoda").Rows;
    }

    public static string[] DeSolve { get; } = ["Rscript", Source("desolve.R")];

    public static string[] SciPy { get; } = ["/usr/bin/python3", Source("scipy_odeint.py")];

    public string[] BuildBoost(bool isNarrow) =>
        isNarrow ? Build("g++", "boost.cpp", "boost-narrow", "-mno-avx512f") : Build("g++", "boost.cpp", "boost");

    /// <summary>Null unless benchmarks/run could install it, with the newer compiler that it needs.</summary>
    public string[]? BuildHeyoka()
    {
        string prefix = Path.GetFullPath("artifacts/heyoka");
        string[] library = ["-std=c++23", $"-I{prefix}/include", $"-L{prefix}/lib", $"-Wl,-rpath,{prefix}/lib"];
        string[] flags = [.. library, "-lheyoka", "-lmp++", "-lfmt", "-lmpfr", "-lgmp"];
        return Directory.Exists(prefix) ? Build($"{prefix}/bin/g++", "heyoka.cpp", "heyoka", flags) : null;
    }

    /// <summary>The mean over members of the worst miss on any row, as a share of that output's peak.</summary>
    public double ErrorOf(double[] rows)
    {
        int outputs = _arm.Outputs.Count,
            perMember = outputs * _arm.Days.Length;
        return Enumerable
            .Range(0, ModelInC.Kept)
            .Average(member =>
                Enumerable
                    .Range(0, outputs)
                    .Max(output =>
                    {
                        int[] cells =
                        [
                            .. Enumerable
                                .Range(0, _arm.Days.Length)
                                .Select(row => (member * perMember) + (row * outputs) + output),
                        ];
                        return cells.Max(cell => Math.Abs(rows[cell] - _reference[cell]))
                            / Math.Max(1e-300, cells.Max(cell => Math.Abs(_reference[cell])));
                    })
            );
    }

    /// <summary>The tolerance at which a peer is just less accurate than we are.</summary>
    public static double MatchingTolerance(Func<double, double> errorAt, double ourError)
    {
        (double tight, double loose) = (1e-10, 1e-2);
        while (loose / tight > 1.4)
        {
            double middle = Math.Sqrt(tight * loose);
            (tight, loose) = errorAt(middle) < ourError ? (middle, loose) : (tight, middle);
        }

        return loose;
    }

    /// <summary>Only a peer's loop is timed, and not its start.</summary>
    public Showing Best(string[] peer, double ourError, params string[] methods) =>
        methods
            .Select(method =>
            {
                double loose = MatchingTolerance(rtol => ErrorOf(Run(peer, ModelInC.Kept, rtol, method).Rows), ourError);
                double guess = Math.Max(Run(peer, 4 * ModelInC.Kept, loose, method).Seconds, 1e-4) / (4 * ModelInC.Kept);
                int members = (int)Math.Clamp(TimedSeconds / guess, ModelInC.Kept, MostMembers);
                (double seconds, double[] rows) = Run(peer, members, loose, method);
                return new Showing(peer, members, seconds / members, ErrorOf(rows), loose, method);
            })
            .MinBy(showing => showing.Seconds)!;

    /// <summary>Times the same run again, in seconds a member.</summary>
    public double Repeat(Showing showing) =>
        Run(showing.Peer, showing.Members, showing.Rtol, showing.Method).Seconds / showing.Members;

    private static string Source(string name) => Path.GetFullPath($"benchmarks/peers/{name}");

    private string[] Build(string compiler, string source, string program, params string[] flags)
    {
        _bench.Time(cores: 2, [compiler, "-O3", "-march=native", "-ffast-math", "-I.", Source(source), .. flags, "-o", program]);
        return [$"./{program}"];
    }

    private static double[] Draws(Arm arm, Symbol[] drawn)
    {
        var sampler = new Sampler(arm);
        double[] slots = [.. sampler.Shared];
        return
        [
            .. Enumerable
                .Range(0, MostMembers)
                .SelectMany(member =>
                    sampler.Draw(member, slots) is null
                        ? drawn.Select(symbol => slots[symbol.Slot])
                        : throw new InvalidOperationException("A draw is out of range.")
                ),
        ];
    }

    private (double Seconds, double[] Rows) Run(string[] peer, int members, double rtol, string method)
    {
        string output = _bench
            .Time(cores: 1, [.. peer, "draws", $"{members}", rtol.ToString("R", CultureInfo.InvariantCulture), method, "rows"])
            .Output;
        return (
            Bench.Number(output.Trim().Split('\n')[^1]),
            [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(_bench.PathOf("rows")).AsSpan())]
        );
    }
}
