# A continuous deck of two 60 m spans on three springs, with 13 lumped masses.
# Serves `bridgemon model`, `simulate`, `replay` and `event`.
site: two-span
sources:
  - { type: folder, path: ./inbox }

model:
  type: beam
  # The unknowns. Each start is a first guess; std, min and max narrow the prior.
  parameters:
    k_left: { start: 15000, label: Left support stiffness }        # N/m
    k_middle: { start: 9000, label: Middle support stiffness }
    k_right: { start: 20000, label: Right support stiffness }
    modulus: { start: 0.8e9, label: Deck stiffness }               # Pa
    alpha: { start: 0.25, label: Mass-proportional damping }       # 1/s
    beta: { start: 0.0015, label: Stiffness-proportional damping } # s
  spans: [60, 60]        # m
  elements_per_span: 6   # nodes 1 to 13, 10 m apart
  modulus: modulus
  inertia: 0.05          # m4
  node_mass: 500         # kg
  damping: { alpha: alpha, beta: beta }
  supports:
    - { name: left, node: 1, stiffness: k_left }
    - { name: middle, node: 7, stiffness: k_middle }
    - { name: right, node: 13, stiffness: k_right }
  # Accelerometers, by channel id: over the supports and at midspan.
  sensors:
    n1: { node: 1 }
    n4: { node: 4 }
    n7: { node: 7 }
    n10: { node: 10 }
    n13: { node: 13 }
