namespace BridgeMonitor.Core;

/// <summary>How far a sensor's clock was ahead of the reference sensor's at one time, and how fast it gained.</summary>
internal sealed record ClockOffset(string Sensor, string Reference, double TimeS, double OffsetS, double OffsetStdS, double DriftPpm, double DriftStdPpm);
