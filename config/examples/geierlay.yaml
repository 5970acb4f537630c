# The Geierlay suspension footbridge, 360 m, with four X2-5 loggers. The figures are from Cancelinha da Costa (2021), sections 3 and 5.2.
# The paper shows the loggers' places and the mode shapes only in drawings. Here the shapes are sines, and the loggers stand
# at 13, 29, 47 and 78% of the span: put in your own before you trust a load.
site: geierlay
sources:
  - { type: folder, path: ./inbox }    # copy each logger's GCDC folder here

# Replace CCDC1002000000A to D by your loggers' serial numbers. Each has x across the deck, y along it and z upright.
model:
  type: modes
  modes:
    # Lateral. The paper gives one set of modal masses (kg) for both directions.
    - { frequency: 0.16, damping: 0.014, mass: 27570, shape: {
        CCDC1002000000A.x: 0.3971, CCDC1002000000B.x: 0.7902, CCDC1002000000C.x: 0.9956, CCDC1002000000D.x: 0.6374,
        CCDC1002000000A.z: 0, CCDC1002000000B.z: 0, CCDC1002000000C.z: 0, CCDC1002000000D.z: 0,
        quarter.z: 0, quarter.x: 0.7071, midspan.z: 0, midspan.x: 1, sosberg: 0, moersdorf: 0 } }
    - { frequency: 0.24, damping: 0.014, mass: 37120, shape: {
        CCDC1002000000A.x: 0.729, CCDC1002000000B.x: 0.9686, CCDC1002000000C.x: 0.1874, CCDC1002000000D.x: -0.9823,
        CCDC1002000000A.z: 0, CCDC1002000000B.z: 0, CCDC1002000000C.z: 0, CCDC1002000000D.z: 0,
        quarter.z: 0, quarter.x: 1, midspan.z: 0, midspan.x: 0, sosberg: 0, moersdorf: 0 } }
    - { frequency: 0.29, damping: 0.014, mass: 33370, shape: {
        CCDC1002000000A.x: 0.9409, CCDC1002000000B.x: 0.3971, CCDC1002000000C.x: -0.9603, CCDC1002000000D.x: 0.8763,
        CCDC1002000000A.z: 0, CCDC1002000000B.z: 0, CCDC1002000000C.z: 0, CCDC1002000000D.z: 0,
        quarter.z: 0, quarter.x: 0.7071, midspan.z: 0, midspan.x: -1, sosberg: 0, moersdorf: 0 } }
    # Vertical.
    - { frequency: 0.42, damping: 0.014, mass: 27570, shape: {
        CCDC1002000000A.z: 0.3971, CCDC1002000000B.z: 0.7902, CCDC1002000000C.z: 0.9956, CCDC1002000000D.z: 0.6374,
        CCDC1002000000A.x: 0, CCDC1002000000B.x: 0, CCDC1002000000C.x: 0, CCDC1002000000D.x: 0,
        quarter.z: 0.7071, quarter.x: 0, midspan.z: 1, midspan.x: 0, sosberg: 0, moersdorf: 0 } }
    - { frequency: 0.56, damping: 0.014, mass: 37120, shape: {
        CCDC1002000000A.z: 0.729, CCDC1002000000B.z: 0.9686, CCDC1002000000C.z: 0.1874, CCDC1002000000D.z: -0.9823,
        CCDC1002000000A.x: 0, CCDC1002000000B.x: 0, CCDC1002000000C.x: 0, CCDC1002000000D.x: 0,
        quarter.z: 1, quarter.x: 0, midspan.z: 0, midspan.x: 0, sosberg: 0, moersdorf: 0 } }
    - { frequency: 0.63, damping: 0.014, mass: 33370, shape: {
        CCDC1002000000A.z: 0.9409, CCDC1002000000B.z: 0.3971, CCDC1002000000C.z: -0.9603, CCDC1002000000D.z: 0.8763,
        CCDC1002000000A.x: 0, CCDC1002000000B.x: 0, CCDC1002000000C.x: 0, CCDC1002000000D.x: 0,
        quarter.z: 0.7071, quarter.x: 0, midspan.z: -1, midspan.x: 0, sosberg: 0, moersdorf: 0 } }
  # Simulated walkers load the places that have a distance along the deck (m), so only the vertical ones.
  sensors:
    CCDC1002000000A.z: { at: 46.8 }
    CCDC1002000000B.z: { at: 104.4 }
    CCDC1002000000C.z: { at: 169.2 }
    CCDC1002000000D.z: { at: 280.8 }
    CCDC1002000000A.x: {}
    CCDC1002000000B.x: {}
    CCDC1002000000C.x: {}
    CCDC1002000000D.x: {}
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
  longitudinal: [CCDC1002000000A.y, CCDC1002000000B.y, CCDC1002000000C.y, CCDC1002000000D.y]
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
