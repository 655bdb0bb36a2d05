window.vendorDrm = { name: 'pretend' };
