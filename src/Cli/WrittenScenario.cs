using System.Security.Cryptography;
using System.Text;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli;

/// <summary>A scenario that a command writes for the user to edit. Its first line tells whether they have.</summary>
internal static class WrittenScenario
{
    private const int MarkBytes = 4;

    public static string PathIn(string folder) => Path.Combine(folder, "scenario.yaml");

    public static SourceFile Signed(SourceFile file) => file with { Text = $"{FirstLineFor(file.Text)}\n{file.Text}" };

    /// <summary>A file of that name is kept under another, unless it is just as it was written.</summary>
    public static void Save(SourceFile file)
    {
        if (File.Exists(file.Name) && !IsUntouched(File.ReadAllText(file.Name)))
        {
            string kept = Enumerable.Range(1, int.MaxValue)
                .Select(number => Path.ChangeExtension(file.Name, $"{number}.yaml"))
                .First(name => !File.Exists(name));
            File.Move(file.Name, kept);
            Console.Error.WriteLine($"{file.Name} had changes of yours, so it is now {kept}.");
        }

        File.WriteAllText(file.Name, file.Text);
    }

    private static bool IsUntouched(string text)
    {
        string[] parts = text.Split('\n', 2);
        return parts is [var first, var rest] && first == FirstLineFor(rest);
    }

    private static string FirstLineFor(string text)
    {
        string mark = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, MarkBytes);
        return $"# Written by 'zika forecast' ({mark}).";
    }
}
