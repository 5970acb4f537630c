-- A store of version 1. Never edit it: it stands for the stores on gateways in the field.
PRAGMA user_version = 1;
CREATE TABLE meta (site TEXT NOT NULL, feeds_influx INTEGER NOT NULL, running_s REAL NOT NULL);
CREATE TABLE state (key TEXT PRIMARY KEY, version INTEGER NOT NULL, json TEXT NOT NULL);
CREATE TABLE alerts (number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, open INTEGER NOT NULL, json TEXT NOT NULL, stored_s REAL NOT NULL);
CREATE INDEX alerts_open ON alerts (open);
CREATE TABLE outbox (id INTEGER PRIMARY KEY AUTOINCREMENT, destination TEXT NOT NULL, payload TEXT NOT NULL, queued_s REAL NOT NULL);
CREATE INDEX outbox_destination ON outbox (destination);
CREATE TABLE refused (id INTEGER PRIMARY KEY, destination TEXT NOT NULL, payload TEXT NOT NULL, reason TEXT NOT NULL, time_s REAL NOT NULL);
CREATE TABLE series (id INTEGER PRIMARY KEY, measurement TEXT NOT NULL, tags TEXT NOT NULL, UNIQUE (measurement, tags));
CREATE TABLE points (series INTEGER, time_us INTEGER, fields TEXT NOT NULL, PRIMARY KEY (series, time_us)) WITHOUT ROWID;
CREATE TABLE rollups (series INTEGER, width_us INTEGER, start_us INTEGER, field TEXT, count INTEGER NOT NULL, sum REAL, min REAL, max REAL,
    offset_sum_us REAL NOT NULL, PRIMARY KEY (series, width_us, start_us, field)) WITHOUT ROWID;
CREATE TABLE spans (start_us INTEGER, series INTEGER, stored_s REAL NOT NULL, PRIMARY KEY (start_us, series)) WITHOUT ROWID;
CREATE INDEX spans_age ON spans (stored_s);
CREATE TABLE windows (number INTEGER PRIMARY KEY, start_us INTEGER NOT NULL, end_us INTEGER NOT NULL, channels TEXT NOT NULL,
    outcome TEXT NOT NULL, reason TEXT, stored_s REAL NOT NULL);
CREATE INDEX windows_start ON windows (start_us);
CREATE TABLE window_counts (outcome TEXT PRIMARY KEY, count INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE events (id TEXT PRIMARY KEY, start_us INTEGER NOT NULL, station TEXT, peak_m_s2 REAL NOT NULL, channel_count INTEGER NOT NULL,
    stored_s REAL NOT NULL, report TEXT NOT NULL, record BLOB);
CREATE TABLE settings_log (number INTEGER PRIMARY KEY, section TEXT NOT NULL, time_us INTEGER NOT NULL, settings TEXT NOT NULL);
CREATE TABLE journal_ages (first_sequence INTEGER PRIMARY KEY, stored_s REAL NOT NULL);

INSERT INTO meta VALUES ('demo', 1, 3600);
INSERT INTO state VALUES ('tracks', 1, '["1"]');
INSERT INTO alerts VALUES (1, 'a', 1, '{"id":"a","site":"demo","kind":"stiffness-change","severity":"warning","state":"raised",
    "time":"2026-01-01T00:00:00Z","onset":"2025-12-31T23:50:00Z","message":"The pier is 12% softer.","cause":"stiffness-change/pier",
    "parameter":"pier","change_percent":-12}', 60);
INSERT INTO outbox VALUES (2, 'influxdb', 'mode,mode=1,site=demo frequency_hz=3 1767226200000000000', 1767226201);
INSERT INTO series VALUES (1, 'mode', '{"mode":"1"}');
INSERT INTO points VALUES (1, 1767225600000000, '{"frequency_hz":2}'), (1, 1767226200000000, '{"frequency_hz":3}');
INSERT INTO rollups VALUES (1, 900000000, 1767225600000000, 'frequency_hz', 2, 5, 2, 3, 600000000),
    (1, 14400000000, 1767225600000000, 'frequency_hz', 2, 5, 2, 3, 600000000);
INSERT INTO spans VALUES (1767225600000000, 1, 60);
INSERT INTO windows VALUES (1, 1767225000000000, 1767225600000000, 'deck', 'analysed', NULL, 60);
INSERT INTO window_counts VALUES ('analysed', 1);
INSERT INTO events VALUES ('quake', 1767225600000000, '89324', 1, 1, 60, '{}',
    X'010101010101010101013f7b226368616e6e656c73223a5b7b226964223a2236222c227175616e74697479223a22616363656c65726174696f6e222c2273656e736f72223a22227d5d7d000000406e55da410000000000006940000102000000000000e03f000000000000f0bf');
INSERT INTO settings_log VALUES (1, 'analysis', 1767225000000000, '{}');
