// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The device's file operations, and its counters in sysfs. */
#include <linux/compat.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "device/cipher.h"
#include "device/device.h"
#include "device/keys.h"
#include "device/run.h"
#include "keys/audit.h"
#include "keys/request.h"

static bool registered;

static int device_open(struct inode *inode, struct file *file)
{
	struct tetra_session *session =
		kzalloc(sizeof(*session), GFP_KERNEL_ACCOUNT);

	if (!session)
		return -ENOMEM;
	tetra_transients_init(&session->transients);
	file->private_data = session;
	return nonseekable_open(inode, file);
}

static int device_release(struct inode *inode, struct file *file)
{
	struct tetra_session *session = file->private_data;

	tetra_transients_free(&session->transients);
	kfree(session->spare);
	kfree(session);
	return 0;
}

static int get_info(struct tetrasec_dev_info *info)
{
	size_t i;

	BUILD_BUG_ON(ARRAY_SIZE(info->implementations) < RIJNDAEL_MAX_IMPLS);
	memset(info, 0, sizeof(*info));
	info->keyring_keys = tetra_keys_count(false);
	info->transient_keys = tetra_keys_count(true);
	info->operations = tetra_counted(TETRA_OPERATIONS);
	info->refusals = tetra_counted(TETRA_REFUSALS);
	info->max_transient_keys = tetra_transients_limit();
	if (tetra_offer.opted_in & TETRA_ALLOW(TEA1))
		info->flags |= TETRASEC_INFO_TEA1;
	if (tetra_offer.opted_in & TETRA_ALLOW(TEA5))
		info->flags |= TETRASEC_INFO_TEA5;
	strscpy(info->lanes, tetra_lanes_name(), sizeof(info->lanes));
	info->nr_lanes = tetra_lanes_width();
	strscpy(info->failed, tetra_offer.failed, sizeof(info->failed));
	for (i = 0; tetra_offer.impls[i]; i++)
		strscpy(info->implementations[i], tetra_offer.impls[i]->name,
			sizeof(info->implementations[i]));
	return 0;
}

/* The size that the structure of @known had at first, which its callers may still use. */
static size_t first_size(unsigned int known)
{
	if (known == TETRASEC_IOC_INFO)
		return offsetof(struct tetrasec_dev_info, lanes);
	return _IOC_SIZE(known);
}

/* Whether @cmd is @known, but perhaps for an earlier or a later structure. */
static bool is_call(unsigned int cmd, unsigned int known)
{
	return !((cmd ^ known) & ~IOCSIZE_MASK) &&
	       _IOC_SIZE(cmd) >= first_size(known);
}

static int copy_in(void *arg, size_t size, unsigned int cmd,
		   const void __user *user)
{
	return copy_struct_from_user(arg, size, user, _IOC_SIZE(cmd));
}

/* Returns @err, the result of the call, unless the copy fails. */
static int copy_out(void __user *user, const void *arg, size_t size, int err)
{
	return copy_to_user(user, arg, size) ? -EFAULT : err;
}

static int call_run(struct tetra_session *session, unsigned int cmd,
		    struct tetrasec_dev_run __user *user)
{
	struct tetrasec_dev_run run;
	int err = copy_in(&run, sizeof(run), cmd, user);

	/* No key is made for a caller who cannot then be told of it. */
	if (!err)
		err = put_user(0, &user->done);
	if (err)
		return err;
	err = tetra_device_run(session, &run);
	if (put_user(run.done, &user->done) ||
	    put_user(run.failed_step, &user->failed_step))
		return -EFAULT;
	return err;
}

static int call_end(struct tetra_session *session, unsigned int cmd,
		    void __user *user)
{
	struct tetrasec_dev_end end;
	int err = copy_in(&end, sizeof(end), cmd, user);

	return err ? err : tetra_device_end(session, &end);
}

union argument {
	struct tetrasec_dev_info info;
	struct tetrasec_dev_find find;
	struct tetrasec_dev_list list;
	struct tetrasec_dev_facts facts;
	struct tetrasec_dev_cipher cipher;
};

static int dispatch(struct tetra_session *session, unsigned int known,
		    union argument *arg)
{
	switch (known) {
	case TETRASEC_IOC_FIND:
		return tetra_device_find(&arg->find);
	case TETRASEC_IOC_LIST:
		return tetra_device_list(&arg->list);
	case TETRASEC_IOC_FACTS:
		return tetra_device_facts(session, &arg->facts);
	case TETRASEC_IOC_CIPHER:
		return tetra_device_cipher(&arg->cipher);
	default:
		return get_info(&arg->info);
	}
}

/* The calls that are seldom made, whose structures go in and come out whole. */
static noinline_for_stack int call_other(struct tetra_session *session,
					 unsigned int cmd, void __user *user)
{
	static const unsigned int calls[] = {
		TETRASEC_IOC_INFO,  TETRASEC_IOC_FIND,	 TETRASEC_IOC_LIST,
		TETRASEC_IOC_FACTS, TETRASEC_IOC_CIPHER,
	};
	union argument arg;
	size_t i = 0, size;
	int err = 0;

	while (!is_call(cmd, calls[i]))
		if (++i == ARRAY_SIZE(calls))
			return -ENOTTY;
	size = _IOC_SIZE(calls[i]);
	if (_IOC_DIR(cmd) & _IOC_WRITE)
		err = copy_in(&arg, size, cmd, user);
	else if (clear_user(user, _IOC_SIZE(cmd)))
		err = -EFAULT;
	if (!err)
		err = copy_out(user, &arg, min_t(size_t, size, _IOC_SIZE(cmd)),
			       dispatch(session, calls[i], &arg));
	memzero_explicit(&arg, sizeof(arg));
	return err;
}

static long device_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct tetra_session *session = file->private_data;
	void __user *user = (void __user *)arg;

	if (is_call(cmd, TETRASEC_IOC_RUN))
		return call_run(session, cmd, user);
	if (is_call(cmd, TETRASEC_IOC_END))
		return call_end(session, cmd, user);
	if (cmd == TETRASEC_IOC_ZEROISE)
		return arg ? -EINVAL : tetra_audited_zeroise();
	return call_other(session, cmd, user);
}

static const struct file_operations device_fops = {
	.owner = THIS_MODULE,
	.open = device_open,
	.release = device_release,
	.unlocked_ioctl = device_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

#define COUNTER(name, value)                                                   \
	static ssize_t name##_show(struct device *dev,                         \
				   struct device_attribute *attr, char *buf)   \
	{                                                                      \
		return sysfs_emit(buf, "%llu\n", (unsigned long long)(value)); \
	}                                                                      \
	static DEVICE_ATTR_RO(name)

COUNTER(keyring_keys, tetra_keys_count(false));
COUNTER(transient_keys, tetra_keys_count(true));
COUNTER(operations, tetra_counted(TETRA_OPERATIONS));
COUNTER(refusals, tetra_counted(TETRA_REFUSALS));

static ssize_t failed_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	return sysfs_emit(buf, "%s\n", tetra_offer.failed);
}
static DEVICE_ATTR_RO(failed);

static struct attribute *status_attrs[] = {
	&dev_attr_failed.attr,	       &dev_attr_keyring_keys.attr,
	&dev_attr_transient_keys.attr, &dev_attr_operations.attr,
	&dev_attr_refusals.attr,       NULL,
};
ATTRIBUTE_GROUPS(status);

static struct miscdevice device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "tetrasec",
	.fops = &device_fops,
	.groups = status_groups,
	.mode = 0660,
};

void __init tetra_device_register(void)
{
	int err = misc_register(&device);

	if (err)
		pr_err("there is no /dev/tetrasec: error %d\n", err);
	registered = !err;
}

void tetra_device_unregister(void)
{
	if (registered)
		misc_deregister(&device);
}
