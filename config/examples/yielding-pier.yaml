# A pier whose bearing yields in an earthquake, with accelerometers on the ground, the cap and the deck.
# Serves `bridgemon event`. Remove `channel` from the support where the ground is not measured.
site: yielding-pier
sources:
  - { type: folder, path: ./inbox }

model:
  type: frame
  parameters:
    modulus: { start: 24e9, label: Pier stiffness }                   # Pa
    bearing_stiffness: { start: 1.2e8, label: Bearing stiffness }     # N/m
    yield_force: { start: 4.8e5, label: Bearing yield force }         # N
    bearing_damping: { start: 2.4e5, label: Bearing damping }         # N s/m
  nodes:
    base: { x: 0, y: 0 }
    cap: { x: 0, y: 6, mass: 90000 }     # kg
    deck: { x: 0, y: 6, mass: 300000 }
  members:
    - { name: pier, from: base, to: cap, modulus: modulus, area: 3, inertia: 0.63, elements: 1 }
  springs:
    # Bilinear: past the yield force it keeps a tenth of its stiffness.
    - { name: bearing, from: cap, to: deck, direction: x, stiffness: bearing_stiffness, damping: bearing_damping, yield_force: yield_force, hardening: 0.1 }
    - { name: seat, from: cap, to: deck, direction: y, stiffness: 1e10 }
    - { name: tilt, from: cap, to: deck, direction: rotation, stiffness: 1e10 }
  damping: { alpha: 0.5 }
  supports:
    - { name: base, node: base, fixed: [x, y, rotation], channel: ground }
  sensors:
    cap: { node: cap, direction: x }
    deck: { node: deck, direction: x }

earthquake:
  drifts:
    - { name: pier, top: cap, bottom: ground, height: 6 }
    - { name: bearing, top: deck, bottom: cap }
