namespace ZikaCluster.Reports.Files;

/// <summary>Writes files under temporary names and then moves them into place, so that no reader sees half of one.</summary>
internal sealed class ResultFolder : IDisposable
{
    private readonly string _folder;
    private readonly List<(string Name, FileStream Draft)> _drafts = [];

    public ResultFolder(string folder)
    {
        _folder = folder;
        Directory.CreateDirectory(folder);
    }

    public Stream Create(string name)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(_folder, name))!);
        string path = Path.Combine(_folder, $".{Guid.NewGuid():N}.tmp");
        FileStream draft = File.Create(path, bufferSize: 0);
        _drafts.Add((name, draft));
        return draft;
    }

    /// <summary>
    /// Also removes those of the given files that were not written, so that none of an earlier run is taken for this one's.
    /// </summary>
    public void Commit(IEnumerable<string> possibleNames)
    {
        _drafts.ForEach(file => file.Draft.Dispose());
        foreach ((string name, FileStream draft) in _drafts)
        {
            File.Move(draft.Name, Path.Combine(_folder, name), overwrite: true);
        }

        foreach (string stale in possibleNames.Except(_drafts.Select(file => file.Name)))
        {
            File.Delete(Path.Combine(_folder, stale));
        }
    }

    public void Dispose()
    {
        foreach ((_, FileStream draft) in _drafts)
        {
            draft.Dispose();
            File.Delete(draft.Name);
        }
    }
}
