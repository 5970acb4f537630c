# The Geierlay suspension footbridge, 360 m, with four X2-5 loggers. The figures are from Cancelinha da Costa (2021), sections 3 and 5.2.
# The paper shows the loggers' places and the mode shapes only in drawings. Here the shapes are sines, and the loggers stand
# at 13, 29, 47 and 78% of the span: put in your own before you trust a load.
site: geierlay
sources:
  - { type: folder, path: ./inbox }    # copy each logger's GCDC folder here

# Put in your loggers' serial numbers. Each has x across the deck, y along it and z upright.
sensors:
  - { id: CCDC1002000000A, replaces: a }
  - { id: CCDC1002000000B, replaces: b }
  - { id: CCDC1002000000C, replaces: c }
  - { id: CCDC1002000000D, replaces: d }

model:
  type: modes
  modes:
    # Lateral. The paper gives one set of modal masses (kg) for both directions.
    - { frequency: 0.16, damping: 0.014, mass: 27570, shape: {
        a.x: 0.3971, b.x: 0.7902, c.x: 0.9956, d.x: 0.6374, a.z: 0, b.z: 0, c.z: 0, d.z: 0,
        quarter.z: 0, quarter.x: 0.7071, midspan.z: 0, midspan.x: 1, sosberg: 0, moersdorf: 0 } }
    - { frequency: 0.24, damping: 0.014, mass: 37120, shape: {
        a.x: 0.729, b.x: 0.9686, c.x: 0.1874, d.x: -0.9823, a.z: 0, b.z: 0, c.z: 0, d.z: 0,
        quarter.z: 0, quarter.x: 1, midspan.z: 0, midspan.x: 0, sosberg: 0, moersdorf: 0 } }
    - { frequency: 0.29, damping: 0.014, mass: 33370, shape: {
        a.x: 0.9409, b.x: 0.3971, c.x: -0.9603, d.x: 0.8763, a.z: 0, b.z: 0, c.z: 0, d.z: 0,
        quarter.z: 0, quarter.x: 0.7071, midspan.z: 0, midspan.x: -1, sosberg: 0, moersdorf: 0 } }
    # Vertical.
    - { frequency: 0.42, damping: 0.014, mass: 27570, shape: {
        a.z: 0.3971, b.z: 0.7902, c.z: 0.9956, d.z: 0.6374, a.x: 0, b.x: 0, c.x: 0, d.x: 0,
        quarter.z: 0.7071, quarter.x: 0, midspan.z: 1, midspan.x: 0, sosberg: 0, moersdorf: 0 } }
    - { frequency: 0.56, damping: 0.014, mass: 37120, shape: {
        a.z: 0.729, b.z: 0.9686, c.z: 0.1874, d.z: -0.9823, a.x: 0, b.x: 0, c.x: 0, d.x: 0,
        quarter.z: 1, quarter.x: 0, midspan.z: 0, midspan.x: 0, sosberg: 0, moersdorf: 0 } }
    - { frequency: 0.63, damping: 0.014, mass: 33370, shape: {
        a.z: 0.9409, b.z: 0.3971, c.z: -0.9603, d.z: 0.8763, a.x: 0, b.x: 0, c.x: 0, d.x: 0,
        quarter.z: 0.7071, quarter.x: 0, midspan.z: -1, midspan.x: 0, sosberg: 0, moersdorf: 0 } }
  # Simulated walkers load the places that have a distance along the deck (m), so only the vertical ones.
  sensors:
    a.z: { at: 46.8 }
    b.z: { at: 104.4 }
    c.z: { at: 169.2 }
    d.z: { at: 280.8 }
    a.x: {}
    b.x: {}
    c.x: {}
    d.x: {}
  points:
    quarter.z: { at: 90 }
    quarter.x: {}
    midspan.z: { at: 180 }
    midspan.x: {}
    sosberg: { at: 0 }
    moersdorf: { at: 360 }

loads:
  lowest_frequency: 0.1    # Hz; there are only accelerometers, so slower loads are left out

footbridge:
  longitudinal: [a.y, b.y, c.y, d.y]
  walkers: 50              # two groups of 25
  weight: 700              # N
  pacing: 1.8              # Hz
  deck_area: 306           # m2

# The whole bridge as one cable, for `bridgemon cables`. Its stays make it stiffer than this, so no channels are named for a tension.
cables:
  - name: equivalent
    span: 360              # m
    length: 363.9          # m
    sag: 20.61             # m
    mass: 212.38           # kg/m, with the pull of the wind cables
    modulus: 155794.33e6   # Pa
    area: 6068e-6          # m2
