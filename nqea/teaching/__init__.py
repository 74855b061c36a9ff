"""What the Learn page teaches with: demonstrations, the microscope, commentary and lessons."""
