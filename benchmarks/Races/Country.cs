using System.Globalization;
using System.Text;

namespace ZikaCluster.Benchmarks.Races;

/// <summary>
/// Made-up towns for the model places. Each has links to six neighbours and two far towns, and one in ten has cases.
/// </summary>
internal sealed class Country
{
    private const int Links = 8;

    private readonly int[] _people;
    private readonly List<(int From, int To, double Share)> _links = [];

    public Country(int towns)
    {
        var random = new Random(1);
        _people = [.. Enumerable.Range(0, towns).Select(_ => (int)Math.Pow(10, 3.5 + (2 * random.NextDouble())))];
        for (int town = 0; town < towns; town++)
        {
            HashSet<int> visited = [town, .. Enumerable.Range(town - 3, 7).Select(near => (near + towns) % towns)];
            while (visited.Count <= Links)
            {
                visited.Add(random.Next(towns));
            }

            visited.Remove(town);
            foreach (int other in visited)
            {
                _links.Add((town, other, random.Next(10, 100) / 1e4));
            }
        }
    }

    /// <summary>Writes the tables and the scenario, and returns the scenario's path.</summary>
    public string WriteScenario(Bench bench)
    {
        int count = _people.Length;
        IEnumerable<string> towns = _people.Select((people, town) => $"t{town},{people},{SeedOf(town)}");
        IEnumerable<string> links = _links.Select(link => $"t{link.From},t{link.To},{Text(link.Share)}");
        bench.Write($"towns-{count}.csv", string.Join('\n', towns.Prepend("place,people,seed")));
        bench.Write($"travel-{count}.csv", string.Join('\n', links.Prepend("from,to,share")));
        return bench.Write(
            $"places-{count}.yaml",
            $$"""
            model: places
            strata:
              place: table(towns-{{count}}.csv, place)
            parameters:
              N[place]: table(towns-{{count}}.csv, people)
              I_0[place]: table(towns-{{count}}.csv, seed)
              travel[from in place, to in place]: table(travel-{{count}}.csv, share, 0)
              beta_h: uniform(0.25, 0.5)
            time: { days: 364, step: 7 }
            outputs: [cases]
            """
        );
    }

    /// <summary>The same as peers/places.cpp reads it, with some members' draws.</summary>
    public string ForPeer(IEnumerable<double> draws)
    {
        var arriving = _links.ToLookup(link => link.To);
        var leaving = _links.ToLookup(link => link.From, link => link.Share);
        var text = new StringBuilder($"{_people.Length}\n");
        for (int town = 0; town < _people.Length; town++)
        {
            string[] present = [.. arriving[town].Select(link => $"{link.From} {Text(link.Share)}")];
            present = [.. present, $"{town} {Text(1 - leaving[town].Sum())}"];
            text.AppendJoin(' ', _people[town], SeedOf(town), present.Length, string.Join(' ', present), '\n');
        }

        return text.AppendJoin(' ', draws.Select(Text)).ToString();
    }

    private static int SeedOf(int town) => town % 10 == 0 ? 5 : 0;

    private static string Text(double number) => number.ToString("R", CultureInfo.InvariantCulture);
}
