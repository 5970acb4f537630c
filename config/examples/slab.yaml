# A simply supported laboratory slab of 7 m under one walker: the first test case of Cancelinha da Costa (2021).
# Thirteen accelerometers stand 0.5 m apart, and a displacement sensor at midspan. Serves `bridgemon loads`, `simulate` and `replay`.
site: slab
sources:
  - { type: folder, path: ./inbox }

model:
  type: modes
  modes:
    - frequency: 6.05    # Hz
      damping: 0.0039
      mass: 450          # kg, for a shape that reaches 1
      shape: {           # sin(pi x / 7 m)
        a1: 0.2225, a2: 0.4339, a3: 0.6235, a4: 0.7818, a5: 0.901, a6: 0.9749, a7: 1,
        a8: 0.9749, a9: 0.901, a10: 0.7818, a11: 0.6235, a12: 0.4339, a13: 0.2225, d1: 1,
        left: 0, quarter: 0.7071, right: 0 }
  # By channel id, each with its distance along the slab in metres.
  sensors:
    a1: { at: 0.5 }
    a2: { at: 1.0 }
    a3: { at: 1.5 }
    a4: { at: 2.0 }
    a5: { at: 2.5 }
    a6: { at: 3.0 }
    a7: { at: 3.5 }
    a8: { at: 4.0 }
    a9: { at: 4.5 }
    a10: { at: 5.0 }
    a11: { at: 5.5 }
    a12: { at: 6.0 }
    a13: { at: 6.5 }
    d1: { at: 3.5, quantity: displacement }
  # Places with no sensor, whose motion is predicted. Simulated walkers go from the first place to the last.
  points:
    left: { at: 0 }
    quarter: { at: 1.75 }
    right: { at: 7 }

loads:
  hold: first-order      # zero-order is the paper's, and less accurate
  lowest_frequency: 0.8  # Hz; without d1, what is slower is left out. Footsteps have nothing there but the walker's weight

footbridge:
  vertical: [a7]         # comfort is judged at midspan
  walkers: 1
  weight: 600            # N
  pacing: 1.98           # Hz

comfort:
  duration: 10           # s; a crossing takes only 4
