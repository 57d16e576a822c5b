! The core API of libsgnb for Fortran 2018. Compile this file with your program, and link -lsgnb.
!
! Names, arguments and numbers are those of the C headers, which document them.
!   - A handle is a type(c_ptr), and a field is an array of real(c_double) such as u(nx, ny).
!   - Axes count from 0, as in C.
!   - An array or a callback that may be NULL in C is optional.
!   - Strings are Fortran strings, and coordinates and weights are array pointers.
module sgnb
    use, intrinsic :: iso_c_binding
    implicit none

    ! `make bindings` writes the lines from here on, from the C headers.

    integer(c_int), parameter :: SGNB_VERSION_MAJOR = 1
    integer(c_int), parameter :: SGNB_VERSION_MINOR = 2
    integer(c_int), parameter :: SGNB_VERSION_PATCH = 0

    enum, bind(c) ! sgnb_status
        enumerator :: SGNB_OK = 0
        enumerator :: SGNB_ERR_ARGUMENT = 1
        enumerator :: SGNB_ERR_STATE = 2
        enumerator :: SGNB_ERR_UNSUPPORTED = 3
        enumerator :: SGNB_ERR_MEMORY = 4
        enumerator :: SGNB_ERR_NO_CONVERGENCE = 5
        enumerator :: SGNB_ERR_NOT_FINITE = 6
        enumerator :: SGNB_ERR_IO = 7
        enumerator :: SGNB_ERR_FORMAT = 8
        enumerator :: SGNB_ERR_UNRESOLVED = 9
    end enum

    enum, bind(c) ! sgnb_scheme
        enumerator :: SGNB_CC = 0
        enumerator :: SGNB_SBP2 = 1
        enumerator :: SGNB_SBP4 = 2
        enumerator :: SGNB_SBP6 = 3
        enumerator :: SGNB_SBP8 = 4
        enumerator :: SGNB_SBP6_OPT = 5
        enumerator :: SGNB_SBP8_OPT = 6
    end enum

    enum, bind(c) ! sgnb_side
        enumerator :: SGNB_X_LOWER = 0
        enumerator :: SGNB_X_UPPER = 1
        enumerator :: SGNB_Y_LOWER = 2
        enumerator :: SGNB_Y_UPPER = 3
        enumerator :: SGNB_RIM = 4
    end enum

    enum, bind(c) ! sgnb_term
        enumerator :: SGNB_TERM_PHI = 0
        enumerator :: SGNB_TERM_ALPHA = 1
        enumerator :: SGNB_TERM_BIAS = 2
        enumerator :: SGNB_TERM_FIELD = 3
        enumerator :: SGNB_TERM_TEMPERATURE = 4
    end enum

    enum, bind(c) ! sgnb_energy_part
        enumerator :: SGNB_ENERGY_TOTAL = 0
        enumerator :: SGNB_ENERGY_KINETIC = 1
        enumerator :: SGNB_ENERGY_GRADIENT = 2
        enumerator :: SGNB_ENERGY_POTENTIAL = 3
        enumerator :: SGNB_ENERGY_BOUNDARY = 4
    end enum

    enum, bind(c) ! sgnb_solver_kind
        enumerator :: SGNB_SOLVER_AUTO = 0
        enumerator :: SGNB_SOLVER_CHOLMOD = 1
        enumerator :: SGNB_SOLVER_CHEBYSHEV = 2
    end enum

    enum, bind(c) ! sgnb_method
        enumerator :: SGNB_SAV = 0
        enumerator :: SGNB_SAV_SYMMETRIC = 1
        enumerator :: SGNB_MIDPOINT = 2
        enumerator :: SGNB_AVF = 3
        enumerator :: SGNB_EXPLICIT = 4
        enumerator :: SGNB_RUNGE_KUTTA = 5
    end enum

    enum, bind(c) ! sgnb_quantity
        enumerator :: SGNB_TRUE_ENERGY = 0
        enumerator :: SGNB_MODIFIED_ENERGY = 1
        enumerator :: SGNB_MEAN_PHASE = 2
        enumerator :: SGNB_SUPERCURRENT = 3
        enumerator :: SGNB_WORK = 4
        enumerator :: SGNB_DISSIPATION = 5
        enumerator :: SGNB_SAV_DRIFT = 6
    end enum

    enum, bind(c) ! sgnb_counter
        enumerator :: SGNB_COUNT_STEPS = 0
        enumerator :: SGNB_COUNT_FACTORIZATIONS = 1
        enumerator :: SGNB_COUNT_SOLVES = 2
        enumerator :: SGNB_COUNT_ITERATIONS = 3
    end enum

    type, bind(c) :: sgnb_axis
        real(c_double) :: lower, upper
        integer(c_int64_t) :: cells
        logical(c_bool) :: periodic = .false.
    end type

    abstract interface
        real(c_double) function sgnb_function(x, t, user) bind(c)
            import
            implicit none
            real(c_double), intent(in) :: x(2)
            real(c_double), value :: t
            type(c_ptr), value :: user
        end function

        subroutine sgnb_potential(count, u, value, slope, user) bind(c)
            import
            implicit none
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: u(count)
            real(c_double), intent(out) :: value(count), slope(count)
            type(c_ptr), value :: user
        end subroutine

        real(c_double) function sgnb_signal(t, user) bind(c)
            import
            implicit none
            real(c_double), value :: t
            type(c_ptr), value :: user
        end function

        integer(c_int) function sgnb_control(parameter, user) bind(c)
            import
            implicit none
            real(c_double), value :: parameter
            type(c_ptr), value :: user
        end function
    end interface

    interface ! sgnb/grid.h
        integer(c_int) function sgnb_grid_create(scheme, dim, axes, grid) bind(c)
            import
            implicit none
            integer(c_int), value :: scheme, dim
            type(sgnb_axis), intent(in) :: axes(*)
            type(c_ptr), intent(out) :: grid
        end function

        integer(c_int) function sgnb_grid_create_medium(base, mass, stiffness, grid) bind(c)
            import
            implicit none
            type(c_ptr), value :: base
            real(c_double), intent(in), optional :: mass(*), stiffness(*)
            type(c_ptr), intent(out) :: grid
        end function

        integer(c_int) function sgnb_grid_create_radial(base, dimension, grid) bind(c)
            import
            implicit none
            type(c_ptr), value :: base
            integer(c_int), value :: dimension
            type(c_ptr), intent(out) :: grid
        end function

        integer(c_int) function sgnb_grid_create_shape(base, level, grid) bind(c)
            import
            implicit none
            type(c_ptr), value :: base
            real(c_double), intent(in) :: level(*)
            type(c_ptr), intent(out) :: grid
        end function

        integer(c_int) function sgnb_grid_create_lattice(base, grid) bind(c)
            import
            implicit none
            type(c_ptr), value :: base
            type(c_ptr), intent(out) :: grid
        end function

        integer(c_int) function sgnb_grid_dimension(grid) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
        end function

        integer(c_int64_t) function sgnb_grid_size(grid) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
        end function

        integer(c_int64_t) function sgnb_grid_points(grid, axis) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            integer(c_int), value :: axis
        end function

        integer(c_int64_t) function sgnb_grid_global_points(grid, axis) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            integer(c_int), value :: axis
        end function

        integer(c_int64_t) function sgnb_grid_offset(grid, axis) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            integer(c_int), value :: axis
        end function

        integer(c_int) function sgnb_grid_volumes(grid, out) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            real(c_double), intent(out) :: out(*)
        end function

        integer(c_int) function sgnb_grid_sample(grid, f, t, user, out) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            procedure(sgnb_function) :: f
            real(c_double), value :: t
            type(c_ptr), value :: user
            real(c_double), intent(out) :: out(*)
        end function

        integer(c_int) function sgnb_grid_laplacian(grid, u, out) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            real(c_double), intent(in) :: u(*)
            real(c_double), intent(out) :: out(*)
        end function

        integer(c_int) function sgnb_grid_inner(grid, a, b, value) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            real(c_double), intent(in) :: a(*), b(*)
            real(c_double), intent(out) :: value
        end function

        integer(c_int) function sgnb_grid_gradient(grid, turns, u, axis, out) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            integer(c_int64_t), intent(in), optional :: turns(*)
            real(c_double), intent(in) :: u(*)
            integer(c_int), value :: axis
            real(c_double), intent(out) :: out(*)
        end function

        integer(c_int) function sgnb_grid_interpolate(grid, turns, u, x, value) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            integer(c_int64_t), intent(in), optional :: turns(*)
            real(c_double), intent(in) :: u(*), x(*)
            real(c_double), intent(out) :: value
        end function

        integer(c_int) function sgnb_grid_transfer(from, turns, u, to, out) bind(c)
            import
            implicit none
            type(c_ptr), value :: from
            integer(c_int64_t), intent(in), optional :: turns(*)
            real(c_double), intent(in) :: u(*)
            type(c_ptr), value :: to
            real(c_double), intent(out) :: out(*)
        end function

        subroutine sgnb_grid_destroy(grid) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
        end subroutine
    end interface

    interface ! sgnb/boundary.h
        integer(c_int) function sgnb_boundary_create(grid, boundary) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            type(c_ptr), intent(out) :: boundary
        end function

        integer(c_int) function sgnb_boundary_set_neumann(boundary, side, g, user) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            integer(c_int), value :: side
            procedure(sgnb_function), optional :: g
            type(c_ptr), value :: user
        end function

        integer(c_int) function sgnb_boundary_set_neumann_value(boundary, side, g) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            integer(c_int), value :: side
            real(c_double), value :: g
        end function

        integer(c_int) function sgnb_boundary_set_robin(boundary, side, kappa, c, g, user) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            integer(c_int), value :: side
            real(c_double), value :: kappa, c
            procedure(sgnb_function), optional :: g
            type(c_ptr), value :: user
        end function

        integer(c_int) function sgnb_boundary_set_flux(boundary, side, g) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            integer(c_int), value :: side
            real(c_double), value :: g
        end function

        integer(c_int) function sgnb_boundary_set_load(boundary, side, kappa, c) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            integer(c_int), value :: side
            real(c_double), value :: kappa, c
        end function

        integer(c_int) function sgnb_boundary_set_field(boundary, slope) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            real(c_double), intent(in), optional :: slope(*)
        end function

        integer(c_int) function sgnb_boundary_set_dirichlet(boundary, side, g, user) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            integer(c_int), value :: side
            procedure(sgnb_function), optional :: g
            type(c_ptr), value :: user
        end function

        integer(c_int) function sgnb_boundary_set_dirichlet_value(boundary, side, value) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            integer(c_int), value :: side
            real(c_double), value :: value
        end function

        integer(c_int) function sgnb_boundary_set_table(boundary, side, count, times, values) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            integer(c_int), value :: side
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: times(*), values(*)
        end function

        integer(c_int) function sgnb_boundary_set_winding(boundary, axis, turns) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            integer(c_int), value :: axis
            integer(c_int64_t), value :: turns
        end function

        integer(c_int) function sgnb_boundary_add_terms(boundary, t, u, v, out) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
            real(c_double), value :: t
            real(c_double), intent(in), optional :: u(*), v(*)
            real(c_double), intent(inout) :: out(*)
        end function

        subroutine sgnb_boundary_destroy(boundary) bind(c)
            import
            implicit none
            type(c_ptr), value :: boundary
        end subroutine
    end interface

    interface ! sgnb/model.h
        integer(c_int) function sgnb_model_create(grid, model) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            type(c_ptr), intent(out) :: model
        end function

        integer(c_int) function sgnb_model_set_phi(model, phi) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), intent(in) :: phi(*)
        end function

        integer(c_int) function sgnb_model_set_potential(model, potential, curvature, user) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            procedure(sgnb_potential), optional :: potential
            real(c_double), value :: curvature
            type(c_ptr), value :: user
        end function

        integer(c_int) function sgnb_model_set_harmonics(model, count, sines, cosines) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            integer(c_int), value :: count
            real(c_double), intent(in), optional :: sines(*), cosines(*)
        end function

        integer(c_int) function sgnb_model_set_polynomial(model, degree, coefficients, range) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            integer(c_int), value :: degree
            real(c_double), intent(in) :: coefficients(*)
            real(c_double), value :: range
        end function

        integer(c_int) function sgnb_model_set_boundary(model, boundary) bind(c)
            import
            implicit none
            type(c_ptr), value :: model, boundary
        end function

        integer(c_int) function sgnb_model_set_damping(model, alpha, beta) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), value :: alpha, beta
        end function

        integer(c_int) function sgnb_model_set_damping_field(model, alpha, beta) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), intent(in) :: alpha(*)
            real(c_double), value :: beta
        end function

        integer(c_int) function sgnb_model_set_bias(model, gamma) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), value :: gamma
        end function

        integer(c_int) function sgnb_model_set_bias_field(model, gamma) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), intent(in) :: gamma(*)
        end function

        integer(c_int) function sgnb_model_set_source(model, s, user) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            procedure(sgnb_function), optional :: s
            type(c_ptr), value :: user
        end function

        integer(c_int) function sgnb_model_set_drive(model, profile, f, user) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), intent(in), optional :: profile(*)
            procedure(sgnb_signal), optional :: f
            type(c_ptr), value :: user
        end function

        integer(c_int) function sgnb_model_set_ac_drive(model, profile, amplitude, omega, phase) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), intent(in), optional :: profile(*)
            real(c_double), value :: amplitude, omega, phase
        end function

        integer(c_int) function sgnb_model_set_drive_table(model, profile, count, times, values) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), intent(in), optional :: profile(*)
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: times(*), values(*)
        end function

        integer(c_int) function sgnb_model_set_noise(model, temperature, seed) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), value :: temperature
            integer(c_int64_t), value :: seed
        end function

        integer(c_int) function sgnb_model_modulate(model, term, f, user) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            integer(c_int), value :: term
            procedure(sgnb_signal), optional :: f
            type(c_ptr), value :: user
        end function

        integer(c_int) function sgnb_model_modulate_by_table(model, term, count, times, values) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            integer(c_int), value :: term
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: times(*), values(*)
        end function

        subroutine sgnb_model_destroy(model) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
        end subroutine
    end interface

    interface ! sgnb/energy.h
        integer(c_int) function sgnb_energy_create(model, energy) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            type(c_ptr), intent(out) :: energy
        end function

        integer(c_int) function sgnb_energy_evaluate(energy, part, u, v, value) bind(c)
            import
            implicit none
            type(c_ptr), value :: energy
            integer(c_int), value :: part
            real(c_double), intent(in) :: u(*)
            real(c_double), intent(in), optional :: v(*)
            real(c_double), intent(out) :: value
        end function

        integer(c_int) function sgnb_energy_density(energy, u, v, out) bind(c)
            import
            implicit none
            type(c_ptr), value :: energy
            real(c_double), intent(in) :: u(*)
            real(c_double), intent(in), optional :: v(*)
            real(c_double), intent(out) :: out(*)
        end function

        subroutine sgnb_energy_destroy(energy) bind(c)
            import
            implicit none
            type(c_ptr), value :: energy
        end subroutine
    end interface

    interface ! sgnb/equilibrium.h
        integer(c_int) function sgnb_equilibrium_create(model, equilibrium) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            type(c_ptr), intent(out) :: equilibrium
        end function

        integer(c_int) function sgnb_equilibrium_solve(equilibrium, u) bind(c)
            import
            implicit none
            type(c_ptr), value :: equilibrium
            real(c_double), intent(inout) :: u(*)
        end function

        integer(c_int) function sgnb_equilibrium_relax(equilibrium, u) bind(c)
            import
            implicit none
            type(c_ptr), value :: equilibrium
            real(c_double), intent(inout) :: u(*)
        end function

        integer(c_int) function sgnb_equilibrium_modes(equilibrium, u, count, omega2, shapes) bind(c)
            import
            implicit none
            type(c_ptr), value :: equilibrium
            real(c_double), intent(in) :: u(*)
            integer(c_int), value :: count
            real(c_double), intent(out) :: omega2(*)
            real(c_double), intent(out), optional :: shapes(*)
        end function

        integer(c_int) function sgnb_equilibrium_follow( &
                equilibrium, set, user, from, to, u, reached) bind(c)
            import
            implicit none
            type(c_ptr), value :: equilibrium
            procedure(sgnb_control) :: set
            type(c_ptr), value :: user
            real(c_double), value :: from, to
            real(c_double), intent(inout) :: u(*)
            real(c_double), intent(out) :: reached
        end function

        integer(c_int) function sgnb_equilibrium_search( &
                equilibrium, set, user, from, to, u, reached) bind(c)
            import
            implicit none
            type(c_ptr), value :: equilibrium
            procedure(sgnb_control) :: set
            type(c_ptr), value :: user
            real(c_double), value :: from, to
            real(c_double), intent(inout) :: u(*)
            real(c_double), intent(out) :: reached
        end function

        integer(c_int) function sgnb_equilibrium_check(equilibrium, u) bind(c)
            import
            implicit none
            type(c_ptr), value :: equilibrium
            real(c_double), intent(in) :: u(*)
        end function

        subroutine sgnb_equilibrium_destroy(equilibrium) bind(c)
            import
            implicit none
            type(c_ptr), value :: equilibrium
        end subroutine
    end interface

    interface ! sgnb/solver.h
        integer(c_int) function sgnb_solver_create(grid, kind, sigma, solver) bind(c)
            import
            implicit none
            type(c_ptr), value :: grid
            integer(c_int), value :: kind
            real(c_double), value :: sigma
            type(c_ptr), intent(out) :: solver
        end function

        integer(c_int) function sgnb_solver_solve(solver, rhs, x) bind(c)
            import
            implicit none
            type(c_ptr), value :: solver
            real(c_double), intent(in) :: rhs(*)
            real(c_double), intent(out) :: x(*)
        end function

        subroutine sgnb_solver_destroy(solver) bind(c)
            import
            implicit none
            type(c_ptr), value :: solver
        end subroutine
    end interface

    interface ! sgnb/stepper.h
        integer(c_int) function sgnb_stepper_create(model, method, tau, stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            integer(c_int), value :: method
            real(c_double), value :: tau
            type(c_ptr), intent(out) :: stepper
        end function

        integer(c_int) function sgnb_stepper_create_auto(model, t, u, v, duration, stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), value :: t
            real(c_double), intent(in) :: u(*)
            real(c_double), intent(in), optional :: v(*)
            real(c_double), value :: duration
            type(c_ptr), intent(out) :: stepper
        end function

        integer(c_int) function sgnb_stepper_choose( &
                model, t, u, v, duration, precise, method, order, tau) bind(c)
            import
            implicit none
            type(c_ptr), value :: model
            real(c_double), value :: t
            real(c_double), intent(in) :: u(*)
            real(c_double), intent(in), optional :: v(*)
            real(c_double), value :: duration
            logical(c_bool), value :: precise
            integer(c_int), intent(inout) :: method, order
            real(c_double), intent(inout) :: tau
        end function

        integer(c_int) function sgnb_stepper_set_solver(stepper, kind) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int), value :: kind
        end function

        integer(c_int) function sgnb_stepper_set_threads(stepper, threads) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int), value :: threads
        end function

        integer(c_int) function sgnb_stepper_set_order(stepper, order) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int), value :: order
        end function

        integer(c_int) function sgnb_stepper_set_tau(stepper, tau) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            real(c_double), value :: tau
        end function

        integer(c_int) function sgnb_stepper_set_sav_shift(stepper, shift) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            real(c_double), value :: shift
        end function

        integer(c_int) function sgnb_stepper_set_state(stepper, t, u, v) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            real(c_double), value :: t
            real(c_double), intent(in) :: u(*)
            real(c_double), intent(in), optional :: v(*)
        end function

        integer(c_int) function sgnb_stepper_set_velocity(stepper, v) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            real(c_double), intent(in), optional :: v(*)
        end function

        integer(c_int) function sgnb_stepper_prepare(stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
        end function

        integer(c_int) function sgnb_stepper_step(stepper, steps) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int64_t), value :: steps
        end function

        integer(c_int) function sgnb_stepper_advance_to(stepper, t) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            real(c_double), value :: t
        end function

        integer(c_int) function sgnb_stepper_get_state(stepper, u, v) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            real(c_double), intent(out), optional :: u(*), v(*)
        end function

        real(c_double) function sgnb_stepper_time(stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
        end function

        real(c_double) function sgnb_stepper_tau(stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
        end function

        integer(c_int) function sgnb_stepper_method(stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
        end function

        integer(c_int) function sgnb_stepper_order(stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
        end function

        integer(c_int) function sgnb_stepper_solver(stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
        end function

        integer(c_int) function sgnb_stepper_stability_limit(stepper, tau) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            real(c_double), intent(out) :: tau
        end function

        integer(c_int) function sgnb_stepper_measure(stepper, quantity, value) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int), value :: quantity
            real(c_double), intent(out) :: value
        end function

        integer(c_int) function sgnb_stepper_check(stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
        end function

        integer(c_int) function sgnb_stepper_probe(stepper, x, u, v) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            real(c_double), intent(in) :: x(*)
            real(c_double), intent(out), optional :: u, v
        end function

        integer(c_int) function sgnb_stepper_mean_voltage(stepper, steps, voltage, error) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int64_t), value :: steps
            real(c_double), intent(out) :: voltage
            real(c_double), intent(out), optional :: error
        end function

        integer(c_int) function sgnb_stepper_steady_voltage( &
                stepper, tolerance, most_steps, voltage, error) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            real(c_double), value :: tolerance
            integer(c_int64_t), value :: most_steps
            real(c_double), intent(out) :: voltage
            real(c_double), intent(out), optional :: error
        end function

        integer(c_int) function sgnb_stepper_take_frames(stepper, frames, steps, u, v, budget) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int64_t), value :: frames
            integer(c_int64_t), intent(in) :: steps(*)
            real(c_double), intent(out), optional :: u(*), v(*), budget(*)
        end function

        integer(c_int) function sgnb_stepper_record(stepper, samples, every, count, points, u, v) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int64_t), value :: samples, every
            integer(c_int), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(out), optional :: u(*), v(*)
        end function

        integer(c_int) function sgnb_stepper_step_until( &
                stepper, quantity, level, most_steps, crossed) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int), value :: quantity
            real(c_double), value :: level
            integer(c_int64_t), value :: most_steps
            logical(c_bool), intent(out), optional :: crossed(*)
        end function

        integer(c_int64_t) function sgnb_stepper_count(stepper, counter) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            integer(c_int), value :: counter
        end function

        integer(c_int64_t) function sgnb_stepper_checkpoint_size(stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
        end function

        integer(c_int) function sgnb_stepper_save_buffer(stepper, buffer, size) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            type(*), intent(inout) :: buffer(*)
            integer(c_int64_t), value :: size
        end function

        integer(c_int) function sgnb_stepper_load_buffer(stepper, buffer, size) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
            type(*), intent(in) :: buffer(*)
            integer(c_int64_t), value :: size
        end function

        subroutine sgnb_stepper_destroy(stepper) bind(c)
            import
            implicit none
            type(c_ptr), value :: stepper
        end subroutine
    end interface

    ! The lines from here on are written by hand.

    private :: string, along

contains

    function sgnb_version() result(text)
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c() bind(c, name='sgnb_version')
                import
                implicit none
            end function
        end interface
        text = string(in_c())
    end function

    function sgnb_status_name(status) result(text)
        integer(c_int), intent(in) :: status
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c(status) bind(c, name='sgnb_status_name')
                import
                implicit none
                integer(c_int), value :: status
            end function
        end interface
        text = string(in_c(status))
    end function

    function sgnb_last_error() result(text)
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c() bind(c, name='sgnb_last_error')
                import
                implicit none
            end function
        end interface
        text = string(in_c())
    end function

    function sgnb_grid_coordinates(grid, axis) result(values)
        type(c_ptr), intent(in) :: grid
        integer(c_int), intent(in) :: axis
        real(c_double), pointer :: values(:)
        interface
            type(c_ptr) function in_c(grid, axis) bind(c, name='sgnb_grid_coordinates')
                import
                implicit none
                type(c_ptr), value :: grid
                integer(c_int), value :: axis
            end function
        end interface
        values => along(grid, axis, in_c(grid, axis))
    end function

    function sgnb_grid_weights(grid, axis) result(values)
        type(c_ptr), intent(in) :: grid
        integer(c_int), intent(in) :: axis
        real(c_double), pointer :: values(:)
        interface
            type(c_ptr) function in_c(grid, axis) bind(c, name='sgnb_grid_weights')
                import
                implicit none
                type(c_ptr), value :: grid
                integer(c_int), value :: axis
            end function
        end interface
        values => along(grid, axis, in_c(grid, axis))
    end function

    function sgnb_grid_instruction_set(grid) result(text)
        type(c_ptr), intent(in) :: grid
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c(grid) bind(c, name='sgnb_grid_instruction_set')
                import
                implicit none
                type(c_ptr), value :: grid
            end function
        end interface
        text = string(in_c(grid))
    end function

    integer(c_int) function sgnb_stepper_save(stepper, path) result(status)
        type(c_ptr), intent(in) :: stepper
        character(*), intent(in) :: path
        interface
            integer(c_int) function in_c(stepper, path) bind(c, name='sgnb_stepper_save')
                import
                implicit none
                type(c_ptr), value :: stepper
                character(kind=c_char), intent(in) :: path(*)
            end function
        end interface
        status = in_c(stepper, trim(path)//c_null_char)
    end function

    integer(c_int) function sgnb_stepper_load(stepper, path) result(status)
        type(c_ptr), intent(in) :: stepper
        character(*), intent(in) :: path
        interface
            integer(c_int) function in_c(stepper, path) bind(c, name='sgnb_stepper_load')
                import
                implicit none
                type(c_ptr), value :: stepper
                character(kind=c_char), intent(in) :: path(*)
            end function
        end interface
        status = in_c(stepper, trim(path)//c_null_char)
    end function

    ! A copy of a C string. NULL gives ''.
    function string(address) result(text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable :: text
        character(kind=c_char), pointer :: letters(:)
        interface
            integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
                import
                implicit none
                type(c_ptr), value :: text
            end function
        end interface
        text = ''
        if (.not. c_associated(address)) return
        call c_f_pointer(address, letters, [c_strlen(address)])
        text = transfer(letters, repeat(' ', size(letters)))
    end function

    ! The grid's own array for an axis. NULL gives a pointer that is not associated.
    function along(grid, axis, address) result(values)
        type(c_ptr), intent(in) :: grid, address
        integer(c_int), intent(in) :: axis
        real(c_double), pointer :: values(:)
        values => null()
        if (c_associated(address)) call c_f_pointer(address, values, [sgnb_grid_points(grid, axis)])
    end function
end module
