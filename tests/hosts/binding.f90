! What the comparison of declarations cannot show: strings, array pointers, absent arguments,
! callbacks and buffers really cross between the languages. It writes a file in the current folder.
program binding
    use sgnb
    implicit none
    procedure(sgnb_potential) :: spring
    type(c_ptr) :: grid, model, stepper
    real(c_double), target :: stiffness = 4
    real(c_double), pointer :: x(:), w(:)
    real(c_double) :: u(5, 4), v(5, 4), later(5, 4), value
    integer(c_int8_t), allocatable :: buffer(:)
    character(32) :: version, padded = 'binding.checkpoint'
    logical :: exists

    write (version, '(i0, ".", i0, ".", i0)') &
        SGNB_VERSION_MAJOR, SGNB_VERSION_MINOR, SGNB_VERSION_PATCH
    call expect(sgnb_version() == version .and. len(sgnb_version()) == len_trim(version), 'version')
    call expect(sgnb_status_name(SGNB_ERR_IO) == 'SGNB_ERR_IO', 'status name')
    call expect(len(sgnb_status_name(99)) == 0 .and. len(sgnb_last_error()) == 0, 'empty strings')

    call check(sgnb_grid_create(SGNB_SBP2, 2, [sgnb_axis(0, 2, 4), sgnb_axis(1, 2, 4, .true.)], grid))
    call expect(sgnb_grid_size(grid) == size(u), 'walls and a periodic axis')
    call expect(any(sgnb_grid_instruction_set(grid) == ['avx512  ', 'avx2    ', 'portable']), 'ISA')
    x => sgnb_grid_coordinates(grid, 0)
    w => sgnb_grid_weights(grid, 1)
    call expect(size(x) == 5 .and. size(w) == 4, 'sizes of the pointers')
    call expect(all(abs(x - [0, 1, 2, 3, 4]/2d0) < 1d-15) .and. all(abs(w - 0.25) < 1d-15), 'axes')
    call expect(.not. associated(sgnb_grid_coordinates(grid, 2)), 'no third axis')
    u = spread(x, 2, 4)
    call check(sgnb_grid_interpolate(grid, u=u, x=[0.7d0, 1.3d0], value=value))
    call expect(abs(value - 0.7d0) < 1d-14, 'x is the first index')

    call check(sgnb_model_create(grid, model))
    call check(sgnb_model_set_potential(model, spring, stiffness, c_loc(stiffness)))
    call expect(sgnb_stepper_create(model, SGNB_AVF, -1d0, stepper) == SGNB_ERR_ARGUMENT, 'refusal')
    call expect(index(sgnb_last_error(), 'tau') > 0 .and. .not. c_associated(stepper), 'its cause')
    call check(sgnb_stepper_create(model, SGNB_MIDPOINT, 0.1d0, stepper))
    u = 1
    call check(sgnb_stepper_set_state(stepper, 0d0, u))
    allocate (buffer(sgnb_stepper_checkpoint_size(stepper)))
    call check(sgnb_stepper_save_buffer(stepper, buffer, size(buffer, kind=c_int64_t)))

    ! On u'' = -4u, a midpoint step turns the phase by 2 atan(tau).
    call check(sgnb_stepper_step(stepper, 10_c_int64_t))
    call check(sgnb_stepper_get_state(stepper, v=v))
    call expect(all(abs(v + 2*sin(20*atan(0.1d0))) < 1d-13), 'the potential')
    call check(sgnb_stepper_save(stepper, padded))
    inquire (file='binding.checkpoint', exist=exists)
    call expect(exists, 'a path loses its padding')

    call check(sgnb_stepper_load_buffer(stepper, buffer, size(buffer, kind=c_int64_t)))
    call expect(sgnb_stepper_count(stepper, SGNB_COUNT_STEPS) == 0, 'the buffer')
    call check(sgnb_stepper_load(stepper, padded))
    call check(sgnb_stepper_get_state(stepper, later))
    call expect(all(abs(later - cos(20*atan(0.1d0))) < 1d-13), 'the file')

    call check(sgnb_model_set_potential(model, curvature=1d0, user=c_null_ptr))
    call check(sgnb_stepper_measure(stepper, SGNB_SUPERCURRENT, value))
    call expect(abs(value - 2*sin(later(1, 1))) < 1d-13, 'an absent callback is NULL')

    call sgnb_stepper_destroy(stepper)
    call sgnb_model_destroy(model)
    call sgnb_grid_destroy(grid)
    deallocate (buffer)
contains
    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (.not. holds) error stop 'binding.f90: '//what
    end subroutine

    subroutine check(status)
        integer(c_int), intent(in) :: status
        if (status /= SGNB_OK) error stop sgnb_last_error()
    end subroutine
end program

subroutine spring(count, u, value, slope, user) bind(c)
    use, intrinsic :: iso_c_binding
    implicit none
    integer(c_int64_t), value :: count
    real(c_double), intent(in) :: u(count)
    real(c_double), intent(out) :: value(count), slope(count)
    type(c_ptr), value :: user
    real(c_double), pointer :: stiffness
    call c_f_pointer(user, stiffness)
    value = stiffness*u**2/2
    slope = stiffness*u
end subroutine
