// What the trends can show. A topic with no field is a change against the baseline; `absent` says why it may have no data.

const NO_MODES = 'A trend starts once a mode has been found in two windows.';
const NO_BASELINE = 'Changes are drawn once the baseline has been learned. Status shows how far that has come.';
const NO_MODEL = 'This needs a structural model in the settings, and an analysed window.';
const NO_EVENT = 'No earthquake has been recorded on the structure.';
const NO_WINDOW = 'This starts with the first window.';

export const TOPICS = [
  { key: 'frequency', label: 'Frequencies', measurement: 'mode', field: 'frequency_hz', std: 'frequency_std_hz', unit: 'Hz', weather: true, absent: NO_MODES },
  { key: 'frequency-change', label: 'Frequencies, raw and compensated', measurement: 'mode_change', weather: true, absent: NO_BASELINE },
  { key: 'temperature', label: 'Frequency against temperature', measurement: 'mode', field: 'frequency_hz', weather: true, scatter: true, absent: NO_MODES },
  { key: 'damping', label: 'Damping', measurement: 'mode', field: 'damping_ratio', std: 'damping_std', scale: 100, unit: '%', absent: NO_MODES },
  { key: 'stiffness', label: 'Stiffnesses', measurement: 'parameter', field: 'value', std: 'std', unit: 'SI', weather: true, absent: NO_MODEL },
  { key: 'stiffness-change', label: 'Stiffnesses, raw and compensated', measurement: 'parameter_change', weather: true, absent: `${NO_MODEL} ${NO_BASELINE}` },
  { key: 'evidence', label: 'Evidence of a change', measurement: 'baseline', field: 'evidence', unit: '1 is the threshold', absent: NO_BASELINE },
  { key: 'environment', label: 'Environment', measurement: 'environment', field: 'value', absent: 'No temperature or other environment channel has been measured.' },
  { key: 'load', label: 'Loads, RMS', measurement: 'load', field: 'rms', absent: NO_MODEL },
  { key: 'virtual-sensor', label: 'Virtual sensors, peak', measurement: 'virtual_sensor', field: 'peak', std: 'std', unit: 'SI',
    absent: 'This needs named points in the model.' },
  { key: 'comfort', label: 'Comfort, peak acceleration', measurement: 'comfort', field: 'peak_ms2', unit: 'm/s²', absent: 'No window has been rated for comfort.' },
  { key: 'cable', label: 'Cable tension', measurement: 'cable', field: 'tension_n', std: 'tension_std_n', scale: 0.001, unit: 'kN',
    absent: 'This needs cables in the settings.' },
  { key: 'event', label: 'Earthquakes, peak on the structure', measurement: 'event', field: 'peak_structure_acceleration', unit: 'm/s²', absent: NO_EVENT },
  { key: 'event-mode', label: 'Earthquakes, frequency in shaking', measurement: 'event_mode', field: 'frequency_hz',
    std: 'frequency_std_hz', unit: 'Hz', absent: NO_EVENT },
  { key: 'level', label: 'Sensors, RMS', measurement: 'sensor', field: 'rms', unit: 'SI', absent: NO_WINDOW },
  { key: 'clock', label: 'Sensors, clock offset', measurement: 'clock', field: 'offset_s', std: 'offset_std_s', unit: 's',
    absent: 'This needs sensors with clocks of their own.' },
];
