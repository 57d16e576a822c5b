"""The C API, without the prefix sgnb_. `make bindings` writes this file from the headers."""

from ctypes import CFUNCTYPE, POINTER, Structure
from ctypes import c_bool, c_char_p, c_double, c_int, c_int64, c_uint64, c_void_p
from enum import IntEnum

from ._library import array, declare, status

VERSION_MAJOR = 1
VERSION_MINOR = 2
VERSION_PATCH = 0


class Status(IntEnum):
    OK = 0
    ERR_ARGUMENT = 1
    ERR_STATE = 2
    ERR_UNSUPPORTED = 3
    ERR_MEMORY = 4
    ERR_NO_CONVERGENCE = 5
    ERR_NOT_FINITE = 6
    ERR_IO = 7
    ERR_FORMAT = 8
    ERR_UNRESOLVED = 9


class Scheme(IntEnum):
    CC = 0
    SBP2 = 1
    SBP4 = 2
    SBP6 = 3
    SBP8 = 4
    SBP6_OPT = 5
    SBP8_OPT = 6


class Side(IntEnum):
    X_LOWER = 0
    X_UPPER = 1
    Y_LOWER = 2
    Y_UPPER = 3
    RIM = 4


class Term(IntEnum):
    PHI = 0
    ALPHA = 1
    BIAS = 2
    FIELD = 3
    TEMPERATURE = 4


class EnergyPart(IntEnum):
    TOTAL = 0
    KINETIC = 1
    GRADIENT = 2
    POTENTIAL = 3
    BOUNDARY = 4


class SolverKind(IntEnum):
    AUTO = 0
    CHOLMOD = 1
    CHEBYSHEV = 2


class Method(IntEnum):
    SAV = 0
    SAV_SYMMETRIC = 1
    MIDPOINT = 2
    AVF = 3
    EXPLICIT = 4
    RUNGE_KUTTA = 5


class Quantity(IntEnum):
    TRUE_ENERGY = 0
    MODIFIED_ENERGY = 1
    MEAN_PHASE = 2
    SUPERCURRENT = 3
    WORK = 4
    DISSIPATION = 5
    SAV_DRIFT = 6


class Counter(IntEnum):
    STEPS = 0
    FACTORIZATIONS = 1
    SOLVES = 2
    ITERATIONS = 3


class Axis(Structure):
    _fields_ = (
        ("lower", c_double),
        ("upper", c_double),
        ("cells", c_int64),
        ("periodic", c_bool),
    )


Function = CFUNCTYPE(c_double, POINTER(c_double), c_double, c_void_p)
Potential = CFUNCTYPE(None, c_int64, POINTER(c_double), POINTER(c_double), POINTER(c_double), c_void_p)
Signal = CFUNCTYPE(c_double, c_double, c_void_p)
Control = CFUNCTYPE(c_int, c_double, c_void_p)


# sgnb/status.h
version = declare("sgnb_version", c_char_p)
status_name = declare("sgnb_status_name", c_char_p, c_int)
last_error = declare("sgnb_last_error", c_char_p)


# sgnb/grid.h
grid_create = declare("sgnb_grid_create", status, c_int, c_int, POINTER(Axis), POINTER(c_void_p))
grid_create_medium = declare("sgnb_grid_create_medium", status, c_void_p, array(c_double), array(c_double), POINTER(c_void_p))
grid_create_radial = declare("sgnb_grid_create_radial", status, c_void_p, c_int, POINTER(c_void_p))
grid_create_shape = declare("sgnb_grid_create_shape", status, c_void_p, array(c_double), POINTER(c_void_p))
grid_create_lattice = declare("sgnb_grid_create_lattice", status, c_void_p, POINTER(c_void_p))
grid_dimension = declare("sgnb_grid_dimension", c_int, c_void_p)
grid_size = declare("sgnb_grid_size", c_int64, c_void_p)
grid_points = declare("sgnb_grid_points", c_int64, c_void_p, c_int)
grid_coordinates = declare("sgnb_grid_coordinates", POINTER(c_double), c_void_p, c_int)
grid_weights = declare("sgnb_grid_weights", POINTER(c_double), c_void_p, c_int)
grid_global_points = declare("sgnb_grid_global_points", c_int64, c_void_p, c_int)
grid_offset = declare("sgnb_grid_offset", c_int64, c_void_p, c_int)
grid_instruction_set = declare("sgnb_grid_instruction_set", c_char_p, c_void_p)
grid_volumes = declare("sgnb_grid_volumes", status, c_void_p, array(c_double))
grid_sample = declare("sgnb_grid_sample", status, c_void_p, Function, c_double, c_void_p, array(c_double))
grid_laplacian = declare("sgnb_grid_laplacian", status, c_void_p, array(c_double), array(c_double))
grid_inner = declare("sgnb_grid_inner", status, c_void_p, array(c_double), array(c_double), array(c_double))
grid_gradient = declare("sgnb_grid_gradient", status, c_void_p, array(c_int64), array(c_double), c_int, array(c_double))
grid_interpolate = declare("sgnb_grid_interpolate", status, c_void_p, array(c_int64), array(c_double), array(c_double), array(c_double))
grid_transfer = declare("sgnb_grid_transfer", status, c_void_p, array(c_int64), array(c_double), c_void_p, array(c_double))
grid_destroy = declare("sgnb_grid_destroy", None, c_void_p)


# sgnb/boundary.h
boundary_create = declare("sgnb_boundary_create", status, c_void_p, POINTER(c_void_p))
boundary_set_neumann = declare("sgnb_boundary_set_neumann", status, c_void_p, c_int, Function, c_void_p)
boundary_set_neumann_value = declare("sgnb_boundary_set_neumann_value", status, c_void_p, c_int, c_double)
boundary_set_robin = declare("sgnb_boundary_set_robin", status, c_void_p, c_int, c_double, c_double, Function, c_void_p)
boundary_set_flux = declare("sgnb_boundary_set_flux", status, c_void_p, c_int, c_double)
boundary_set_load = declare("sgnb_boundary_set_load", status, c_void_p, c_int, c_double, c_double)
boundary_set_field = declare("sgnb_boundary_set_field", status, c_void_p, array(c_double))
boundary_set_dirichlet = declare("sgnb_boundary_set_dirichlet", status, c_void_p, c_int, Function, c_void_p)
boundary_set_dirichlet_value = declare("sgnb_boundary_set_dirichlet_value", status, c_void_p, c_int, c_double)
boundary_set_table = declare("sgnb_boundary_set_table", status, c_void_p, c_int, c_int64, array(c_double), array(c_double))
boundary_set_winding = declare("sgnb_boundary_set_winding", status, c_void_p, c_int, c_int64)
boundary_add_terms = declare("sgnb_boundary_add_terms", status, c_void_p, c_double, array(c_double), array(c_double), array(c_double))
boundary_destroy = declare("sgnb_boundary_destroy", None, c_void_p)


# sgnb/model.h
model_create = declare("sgnb_model_create", status, c_void_p, POINTER(c_void_p))
model_set_phi = declare("sgnb_model_set_phi", status, c_void_p, array(c_double))
model_set_potential = declare("sgnb_model_set_potential", status, c_void_p, Potential, c_double, c_void_p)
model_set_harmonics = declare("sgnb_model_set_harmonics", status, c_void_p, c_int, array(c_double), array(c_double))
model_set_polynomial = declare("sgnb_model_set_polynomial", status, c_void_p, c_int, array(c_double), c_double)
model_set_boundary = declare("sgnb_model_set_boundary", status, c_void_p, c_void_p)
model_set_damping = declare("sgnb_model_set_damping", status, c_void_p, c_double, c_double)
model_set_damping_field = declare("sgnb_model_set_damping_field", status, c_void_p, array(c_double), c_double)
model_set_bias = declare("sgnb_model_set_bias", status, c_void_p, c_double)
model_set_bias_field = declare("sgnb_model_set_bias_field", status, c_void_p, array(c_double))
model_set_source = declare("sgnb_model_set_source", status, c_void_p, Function, c_void_p)
model_set_drive = declare("sgnb_model_set_drive", status, c_void_p, array(c_double), Signal, c_void_p)
model_set_ac_drive = declare("sgnb_model_set_ac_drive", status, c_void_p, array(c_double), c_double, c_double, c_double)
model_set_drive_table = declare("sgnb_model_set_drive_table", status, c_void_p, array(c_double), c_int64, array(c_double), array(c_double))
model_set_noise = declare("sgnb_model_set_noise", status, c_void_p, c_double, c_uint64)
model_modulate = declare("sgnb_model_modulate", status, c_void_p, c_int, Signal, c_void_p)
model_modulate_by_table = declare("sgnb_model_modulate_by_table", status, c_void_p, c_int, c_int64, array(c_double), array(c_double))
model_destroy = declare("sgnb_model_destroy", None, c_void_p)


# sgnb/energy.h
energy_create = declare("sgnb_energy_create", status, c_void_p, POINTER(c_void_p))
energy_evaluate = declare("sgnb_energy_evaluate", status, c_void_p, c_int, array(c_double), array(c_double), array(c_double))
energy_density = declare("sgnb_energy_density", status, c_void_p, array(c_double), array(c_double), array(c_double))
energy_destroy = declare("sgnb_energy_destroy", None, c_void_p)


# sgnb/equilibrium.h
equilibrium_create = declare("sgnb_equilibrium_create", status, c_void_p, POINTER(c_void_p))
equilibrium_solve = declare("sgnb_equilibrium_solve", status, c_void_p, array(c_double))
equilibrium_relax = declare("sgnb_equilibrium_relax", status, c_void_p, array(c_double))
equilibrium_modes = declare("sgnb_equilibrium_modes", status, c_void_p, array(c_double), c_int, array(c_double), array(c_double))
equilibrium_follow = declare("sgnb_equilibrium_follow", status, c_void_p, Control, c_void_p, c_double, c_double, array(c_double), array(c_double))
equilibrium_search = declare("sgnb_equilibrium_search", status, c_void_p, Control, c_void_p, c_double, c_double, array(c_double), array(c_double))
equilibrium_check = declare("sgnb_equilibrium_check", status, c_void_p, array(c_double))
equilibrium_destroy = declare("sgnb_equilibrium_destroy", None, c_void_p)


# sgnb/solver.h
solver_create = declare("sgnb_solver_create", status, c_void_p, c_int, c_double, POINTER(c_void_p))
solver_solve = declare("sgnb_solver_solve", status, c_void_p, array(c_double), array(c_double))
solver_destroy = declare("sgnb_solver_destroy", None, c_void_p)


# sgnb/stepper.h
stepper_create = declare("sgnb_stepper_create", status, c_void_p, c_int, c_double, POINTER(c_void_p))
stepper_create_auto = declare("sgnb_stepper_create_auto", status, c_void_p, c_double, array(c_double), array(c_double), c_double, POINTER(c_void_p))
stepper_choose = declare("sgnb_stepper_choose", status, c_void_p, c_double, array(c_double), array(c_double), c_double, c_bool, array(c_int), array(c_int), array(c_double))
stepper_set_solver = declare("sgnb_stepper_set_solver", status, c_void_p, c_int)
stepper_set_threads = declare("sgnb_stepper_set_threads", status, c_void_p, c_int)
stepper_set_order = declare("sgnb_stepper_set_order", status, c_void_p, c_int)
stepper_set_tau = declare("sgnb_stepper_set_tau", status, c_void_p, c_double)
stepper_set_sav_shift = declare("sgnb_stepper_set_sav_shift", status, c_void_p, c_double)
stepper_set_state = declare("sgnb_stepper_set_state", status, c_void_p, c_double, array(c_double), array(c_double))
stepper_set_velocity = declare("sgnb_stepper_set_velocity", status, c_void_p, array(c_double))
stepper_prepare = declare("sgnb_stepper_prepare", status, c_void_p)
stepper_step = declare("sgnb_stepper_step", status, c_void_p, c_int64)
stepper_advance_to = declare("sgnb_stepper_advance_to", status, c_void_p, c_double)
stepper_get_state = declare("sgnb_stepper_get_state", status, c_void_p, array(c_double), array(c_double))
stepper_time = declare("sgnb_stepper_time", c_double, c_void_p)
stepper_tau = declare("sgnb_stepper_tau", c_double, c_void_p)
stepper_method = declare("sgnb_stepper_method", c_int, c_void_p)
stepper_order = declare("sgnb_stepper_order", c_int, c_void_p)
stepper_solver = declare("sgnb_stepper_solver", c_int, c_void_p)
stepper_stability_limit = declare("sgnb_stepper_stability_limit", status, c_void_p, array(c_double))
stepper_measure = declare("sgnb_stepper_measure", status, c_void_p, c_int, array(c_double))
stepper_check = declare("sgnb_stepper_check", status, c_void_p)
stepper_probe = declare("sgnb_stepper_probe", status, c_void_p, array(c_double), array(c_double), array(c_double))
stepper_mean_voltage = declare("sgnb_stepper_mean_voltage", status, c_void_p, c_int64, array(c_double), array(c_double))
stepper_steady_voltage = declare("sgnb_stepper_steady_voltage", status, c_void_p, c_double, c_int64, array(c_double), array(c_double))
stepper_take_frames = declare("sgnb_stepper_take_frames", status, c_void_p, c_int64, array(c_int64), array(c_double), array(c_double), array(c_double))
stepper_record = declare("sgnb_stepper_record", status, c_void_p, c_int64, c_int64, c_int, array(c_double), array(c_double), array(c_double))
stepper_step_until = declare("sgnb_stepper_step_until", status, c_void_p, c_int, c_double, c_int64, array(c_bool))
stepper_count = declare("sgnb_stepper_count", c_int64, c_void_p, c_int)
stepper_save = declare("sgnb_stepper_save", status, c_void_p, c_char_p)
stepper_load = declare("sgnb_stepper_load", status, c_void_p, c_char_p)
stepper_checkpoint_size = declare("sgnb_stepper_checkpoint_size", c_int64, c_void_p)
stepper_save_buffer = declare("sgnb_stepper_save_buffer", status, c_void_p, c_void_p, c_int64)
stepper_load_buffer = declare("sgnb_stepper_load_buffer", status, c_void_p, c_void_p, c_int64)
stepper_destroy = declare("sgnb_stepper_destroy", None, c_void_p)
